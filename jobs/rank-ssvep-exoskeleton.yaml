# Ranks the methods for SSVEP whose phase is not locked to the event: three LEDs, and six subjects of
# Kalunga, Chevallier et al. (2016). Note that event 3 is 21 Hz, and event 4 is 17 Hz.
# Run: ./discern run jobs/rank-ssvep-exoskeleton.yaml --data FOLDER
name: rank-ssvep-exoskeleton
grid:
  seconds: [0.5, 1, 2]
data:
  files: subject{subject}/record-{run}_raw.fif
  events-file: record-{run}-eve.fif
  source: Download the subjects' folders from https://github.com/sylvchev/dataset-ssvep-exoskeleton
  classes: {13 Hz: 2, 17 Hz: 4, 21 Hz: 3}
  stimuli: {frequencies: {13 Hz: 13, 17 Hz: 17, 21 Hz: 21}}
  filter: {band: [5, 90]}
  epoch: [2, 4]
protocol:
  type: learning-curve
  train-sizes: [0, 6, 12, 24]
  test-from: 24
  test-seconds: $seconds
pipelines:
  CCA: [cca]
  FBCCA: [fbcca]
  # A low order, since narrow bands ring on short epochs.
  Riemann: [{filter-bank: {bands: [[12, 14], [16, 18], [20, 22]], order: 1}}, covariances, mdm]
  auto-vep: [auto-vep]
metrics: [accuracy, {bit-rate: {pause: 2}}]
