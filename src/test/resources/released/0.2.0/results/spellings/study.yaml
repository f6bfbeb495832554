defaults: current
data:
  files: spellings.csv
  label: y
  subject: who
protocol:
  type: k-fold
  folds: 2
pipelines:
  LDA: [lda]
