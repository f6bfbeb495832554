# The draws of ilda-vs-covlda.yaml, with shrinkage. iLDA's lead with few trials and
# many variables belongs to the unregularized solver, and is gone here.
name: ilda-vs-covlda-shrinkage
seed: 1
grid:
  variables: [2, 5, 10, 25, 50, 100]
data:
  simulate: covariate
  variables: $variables
protocol:
  type: monte-carlo
  train-sizes: [25, 50, 100, 250, 500, 1000]
  repetitions: 1000
  common-draws: true
pipelines:
  LDA: [shrinkage-lda]
  covLDA: [append-covariates, shrinkage-lda]
  iLDA: [regress-out-covariates, shrinkage-lda]
metrics: [accuracy, auc]
