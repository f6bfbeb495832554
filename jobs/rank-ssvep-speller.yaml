# Ranks the methods for SSVEP whose phase is locked to the event: one subject at the 32 keys of the
# Oz-Speller (NeuroTech at UCSD). Eight frequencies have four phases each, which CCA cannot tell apart.
# Run: ./discern run jobs/rank-ssvep-speller.yaml --data FOLDER
name: rank-ssvep-speller
grid:
  seconds: [0.4, 0.7, 1]
data:
  files: S1-run{run}.npy
  source: >
    Download five runs of one subject from https://github.com/NeuroTech-UCSD/Oz-Speller, as arrays
    of repetition, class, channel and time.
  axes: [epoch, class, channel, time]
  sample-rate: 300
  start: 0.143
  epoch: [0.143, 1.143]
  channel-names: [P3, C3, F3, Fz, F4, C4, P4, Cz, Pz, Fp1, Fp2, T3, T5, O1, O2, F7, F8, T6, T4]
  stimuli:
    frequencies: [8, 8, 8, 8, 9, 9, 9, 9, 10, 10, 10, 10, 11, 11, 11, 11,
                  12, 12, 12, 12, 13, 13, 13, 13, 14, 14, 14, 14, 15, 15, 15, 15]
    phases: [0, 1.571, 3.142, 4.712, 0, 1.571, 3.142, 4.712, 0, 1.571, 3.142, 4.712, 0, 1.571, 3.142, 4.712,
             0, 1.571, 3.142, 4.712, 0, 1.571, 3.142, 4.712, 0, 1.571, 3.142, 4.712, 0, 1.571, 3.142, 4.712]
protocol:
  type: learning-curve
  train-sizes: [32, 64, 96, 128]
  test-from: 128
  test-seconds: $seconds
pipelines:
  # The bands end below the strong hum at 60 Hz.
  FBCCA: [&bank {filter-bank: [[6, 45], [14, 45], [22, 45]]}, fbcca]
  eCCA: [*bank, ecca]
  TRCA: [*bank, trca]
  TDCA: [*bank, tdca]
  auto-vep: [auto-vep]
metrics: [accuracy, {bit-rate: {pause: 0.5}}]
