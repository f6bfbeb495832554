# Schlögl's claim where it holds: with one feature, LDA errs mostly on the class that varies more,
# while MDBC gives both the same error, up to a ratio of about 4. Compare error_0 with error_1.
# The covariances are multiples of the identity. The report's LDA (equations 1.1 to 3.3) is
# total-covariance-lda, which predicts as lda does for equally frequent classes; for others its
# threshold lies nearer the frequent class. The report's D is d1 - d0, and mdbc scores d0 - d1.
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
