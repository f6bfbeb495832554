# Schlögl's claim where it holds: with one feature, LDA errs mostly on the class that varies more,
# while MDBC gives both the same error, up to a ratio of about 4. Compare error_0 with error_1.
#   ./discern run jobs/mdbc-variance-ratio.yaml
name: mdbc-variance-ratio
seed: 1
grid:
  ratio: [1, 2, 4, 9, 16, 25]
data:
  simulate: gaussian
  variables: 1
  distance: 3
  variances: [1, $ratio]
protocol:
  type: monte-carlo
  train-sizes: [1000]
  repetitions: 100
pipelines:
  total-covariance LDA: [total-covariance-lda]
  LDA: [lda]
  MDBC: [mdbc]
  QDA: [qda]
metrics: [error, class-errors, bayes-error]
