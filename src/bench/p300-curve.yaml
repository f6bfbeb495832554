# The benchmark's learning curve: 1280 features, 8 sizes, 50 random subsets of each.
name: p300-curve
data:
  files: AAS{session}R{run}.mat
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
  train-sizes: [100, 200, 300, 400, 600, 800, 1200, 1600]
  repetitions: 50
pipelines:
  shrinkage: [{bin-means: {bins: 40}}, shrinkage-lda]
  two-step: [{bin-means: {bins: 40}}, two-step-lda]
metrics: [auc]
