# A P300 speller in MAT files (g.tec): three subjects, each cross-validated on its own flashes.
#   ./discern run jobs/example-gtec.yaml --data FOLDER
name: example-gtec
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
  type: k-fold
pipelines:
  LDA: [{bin-means: {bins: 20}}, lda]
  shrinkage: [{bin-means: {bins: 20}}, shrinkage-lda]
  two-step: [{bin-means: {bins: 20}}, two-step-lda]
metrics: [auc, balanced-accuracy]
