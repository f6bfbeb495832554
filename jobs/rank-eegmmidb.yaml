# Ranks CSP and the Riemannian pipelines with the papers' classifiers on band power: imagined left
# against right fist at 64 channels (PhysioNet; Schalk et al. 2004), holding out each run in turn.
# Run: ./discern run jobs/rank-eegmmidb.yaml --data FOLDER
name: rank-eegmmidb
data:
  files: S{subject}R{session}.edf
  source: >
    Download runs 04, 08 and 12 of some subjects, such as S001R04.edf, into one folder from
    https://physionet.org/content/eegmmidb/1.0.0/. In other runs T1 and T2 mean other tasks.
  classes: {left: T1, right: T2}
  filter: {band: [8, 30], order: 4}
  epoch: [0.5, 3.5]
protocol:
  type: leave-one-out
  by: session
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
