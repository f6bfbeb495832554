# Ranks CSP and the Riemannian pipelines with the papers' classifiers on band power: left against
# right motor imagery at C3, Cz and C4 (Graz University of Technology), on the competition's split.
# Run: ./discern run jobs/rank-graz.yaml --data FOLDER
name: rank-graz
data:
  files: dataset_BCIcomp1.mat
  source: >
    Download data set III of BCI Competition II from https://www.bbci.de/competition/ii/,
    and labels_data_set_iii.mat from its page of results.
  signal: x_train
  label: y_train
  test: {signal: x_test, label: y_test, label-file: labels_data_set_iii.mat}
  axes: [time, channel, epoch]
  sample-rate: 128
  classes: {left: 1, right: 2}
  filter: {band: [8, 30], order: 4}
  epoch: [3.5, 6.5]
protocol:
  type: holdout
pipelines:
  CSP LDA: [csp, lda]
  MDM: [covariances, mdm]
  tangent: [covariances, tangent-space, {logistic-regression: {standardize: false}}]
  log-variance LDA: [log-variance, shrinkage-lda]
  band-power LDA: [&power {band-power: {bands: [[8, 12], [18, 25]], segment: 64}}, {lda: {covariance: diagonal}}]
  band-power QDA: [*power, {qda: {covariance: diagonal}}]
  band-power MDBC: [*power, {mdbc: {covariance: diagonal}}]
  band-power kNN: [*power, knn]
metrics: [auc, accuracy]
