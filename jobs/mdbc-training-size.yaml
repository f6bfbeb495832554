# What a covariance per class costs in training epochs, with equal variances and with unequal ones.
# With 5 features and 10 epochs, each class is singular, so those fits of MDBC and QDA fail.
#   ./discern run jobs/mdbc-training-size.yaml
name: mdbc-training-size
seed: 1
grid:
  variables: [1, 5]
  ratio: [1, 4]
data:
  simulate: gaussian
  variables: $variables
  distance: 3
  variances: [1, $ratio]
protocol:
  type: monte-carlo
  train-sizes: [10, 20, 40, 100, 400]
  repetitions: 100
  common-draws: true
pipelines:
  total-covariance LDA: [total-covariance-lda]
  LDA: [lda]
  MDBC: [mdbc]
  QDA: [qda]
metrics: [error, class-errors, bayes-error]
