# Ranks ten ERP pipelines by AUC with few training flashes, on three subjects' P300 speller
# recordings with 8 channels (g.tec).
# Run: ./discern run jobs/rank-gtec.yaml --data FOLDER
name: rank-gtec
data:
  files: S{subject}.mat
  source: >
    Take S1.mat, S2.mat and S3.mat, g.tec's P300 speller recordings,
    from https://github.com/tomarp/P300-Speller.
  signal: y
  events: trig
  sample-rate: 250
  classes: {nontarget: -1, target: 1}
  filter: {band: [0.5, 16], order: 4}
  epoch: [0, 0.8]
protocol:
  type: learning-curve
  order: random
  train-sizes: [100, 200, 400]
  repetitions: 10
pipelines:
  LDA: [&bins {bin-means: {bins: 40}}, lda]
  shrinkage: [*bins, shrinkage-lda]
  two-step: [*bins, two-step-lda]
  Toeplitz: [*bins, toeplitz-lda]
  Kronecker: [*bins, kronecker-lda]
  logistic: [*bins, logistic-regression]
  xDAWN LDA: [*bins, xdawn, shrinkage-lda]
  xDAWN MDM: [*bins, xdawn-covariances, mdm]
  xDAWN tangent: [*bins, xdawn-covariances, tangent-space, {logistic-regression: {standardize: false}}]
  auto-erp: [*bins, auto-erp]
metrics: [auc, balanced-accuracy]
