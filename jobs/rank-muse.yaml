# Ranks ten ERP pipelines by AUC with few training epochs, on a visual oddball recorded with a
# four-channel Muse headband (Alexandre Barachant, muse-lsl). No epoch is rejected.
# Run: ./discern run jobs/rank-muse.yaml --data FOLDER
name: rank-muse
data:
  files: subject{subject}/data_{run}.csv
  source: >
    Take the folder subject1 of the visual P300 recordings of Alexandre Barachant's muse-lsl,
    from https://github.com/alexandrebarachant/muse-lsl.
  events: Marker
  sample-rate: 256
  classes: {nontarget: 1, target: 2}
  channels: [TP9, AF7, AF8, TP10]
  filter: {band: [1, 30], order: 4}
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
