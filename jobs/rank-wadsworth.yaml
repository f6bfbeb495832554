# Ranks ten ERP pipelines by AUC with few training flashes, on a P300 speller recording
# with 32 channels (Wadsworth Center).
# Run: ./discern run jobs/rank-wadsworth.yaml --data FOLDER
name: rank-wadsworth
data:
  files: AAS{session}R{run}.mat
  source: >
    Download data set IIb of BCI Competition II from https://www.bbci.de/competition/ii/
    and take AAS010R01.mat, AAS010R02.mat, AAS011R01.mat and AAS011R02.mat.
  signal: signal
  events: Flashing
  label: StimulusType
  sample-rate: 240
  classes: {nontarget: 0, target: 1}
  channels: [1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31,
             33, 35, 37, 39, 41, 43, 45, 47, 49, 51, 53, 55, 57, 59, 61, 63]
  filter: {band: [0.5, 16], order: 4}
  epoch: [0, 0.8333]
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
