# Where MDBC breaks down: with more features it gives nearly every epoch to the class that varies
# more, since it lacks QDA's determinant. Compare error_0 with error_1.
#   ./discern run jobs/mdbc-dimension.yaml
name: mdbc-dimension
seed: 1
grid:
  variables: [1, 2, 3, 5, 10, 20]
data:
  simulate: gaussian
  variables: $variables
  distance: 3
  variances: [1, 4]
protocol:
  type: monte-carlo
  train-sizes: [4000]
  repetitions: 50
pipelines:
  total-covariance LDA: [total-covariance-lda]
  LDA: [lda]
  MDBC: [mdbc]
  QDA: [qda]
metrics: [error, class-errors, bayes-error]
