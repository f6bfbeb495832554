# The launcher runs this once to learn which classes a run loads, and archives them for later starts.
grid:
  variables: [2, 40]
data:
  simulate: covariate
  variables: $variables
protocol:
  type: monte-carlo
  train-sizes: [20, 60]
  repetitions: 3
pipelines:
  plain: [regress-out-covariates, lda]
  shrunk: [append-covariates, shrinkage-lda]
