# Ranks the methods for c-VEP: 20 Gold codes, and three subjects of Thielen, Marsman, Farquhar and
# Desain (2021). A training trial lasts 10.5 s.
# Run: ./discern run jobs/rank-cvep.yaml --data FOLDER
name: rank-cvep
grid:
  seconds: [0.5, 1.05, 2.1, 4.2]
data:
  files: thielen2021_sub-{subject}.npz
  source: Download the example data of https://github.com/thijor/pyntbci
  signal: X
  label: y
  axes: [epoch, channel, time]
  sample-rate: 240
  resample: 120
  stimuli: {codes: V}
protocol:
  type: learning-curve
  train-sizes: [0, 1, 2, 4, 20]
  test-from: 20
  test-seconds: $seconds
pipelines:
  rCCA: [rcca]
  auto-vep: [auto-vep]
metrics: [accuracy, {bit-rate: {pause: 1}}]
