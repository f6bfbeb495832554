# Whether a public P300 speller recording (Wadsworth Center) has the separable covariance that
# Theorem 3 of Nguyen, Frenzel and Bandt assumes: 8 channels x 10 bins. See separability/.
# Its epochs overlap, which makes the p-values too small; misfit is the size of the departure.
#   ./discern run jobs/separability-p300.yaml --data FOLDER
name: separability-p300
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
  channels: [9, 11, 13, 34, 51, 56, 60, 62]
  filter: {band: [0.5, 16], order: 4}
  epoch: [0, 0.8333]
protocol:
  type: learning-curve
  order: first
  train-sizes: [200, 800, 1600]
pipelines:
  LDA: [{bin-means: {bins: 10}}, lda]
  two-step: [{bin-means: {bins: 10}}, two-step-lda]
metrics: [auc]
analyses: [{separability: {steps: [{bin-means: {bins: 10}}]}}]
