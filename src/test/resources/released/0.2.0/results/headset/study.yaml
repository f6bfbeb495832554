data:
  files: headset-{subject}.csv
  events: code
  sample-rate: 4
  epoch: [0, 1]
protocol:
  type: k-fold
  folds: 2
pipelines:
  LDA: [log-variance, shrinkage-lda]
