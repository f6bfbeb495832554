# The effect of two-step LDA's grouping on a public P300 speller recording (Wadsworth Center),
# with 32 channels x 40 bins, beside shrinkage LDA whose gamma is chosen by cross-validation.
# The talk does not say how it chose gamma, nor which group sizes its multi-step LDA had.
#   ./discern run jobs/two-step-grouping-p300.yaml --data FOLDER
name: two-step-grouping-p300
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
  order: first
  train-sizes: [200, 400, 800, 1200, 1600]
pipelines:
  by time: [{bin-means: {bins: 40}}, two-step-lda]
  by channel: [{bin-means: {bins: 40}}, {two-step-lda: {group-by: channel}}]
  at random: [{bin-means: {bins: 40}}, {two-step-lda: {group-by: random}}]
  multi-step: [{bin-means: {bins: 40}}, {multi-step-lda: {group-sizes: [32, 8]}}]
  shrinkage: [{bin-means: {bins: 40}}, {shrinkage-lda: {gamma: cv}}]
metrics: [auc]
