name: format-1
grid:
  variables: [2, 3]
data:
  simulate: covariate
  variables: $variables
  separation: 0.5
  epochs: 40
  subjects: 2
protocol:
  type: learning-curve
  order: random
  train-sizes: [8, 16]
  repetitions: 2
pipelines:
  LDA: [lda]
  iLDA: [regress-out-covariates, lda]
predictions: true
