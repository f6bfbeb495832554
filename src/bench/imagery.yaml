# The benchmark's motor imagery: 64 channels, 90 trials a subject, and 100 fits of each pipeline.
name: imagery
data:
  files: S{subject}R{session}.edf
  subjects: [001, 002]
  classes: {rest: T0, imagery: [T1, T2]}
  filter: {band: [8, 30], order: 4}
  epoch: [0.5, 3.5]
protocol:
  type: k-fold
  folds: 5
  repetitions: 10
pipelines:
  CSP LDA: [csp, lda]
  MDM: [covariances, mdm]
  tangent: [covariances, tangent-space, {logistic-regression: {standardize: false}}]
metrics: [auc]
