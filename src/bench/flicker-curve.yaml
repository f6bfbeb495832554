# The benchmark's SSVEP curve: 32 classes, 19 channels, three bands, and 100 fits of each pipeline.
name: flicker-curve
data:
  files: S1-run{run}.npy
  axes: [epoch, class, channel, time]
  sample-rate: 300
  epoch: [0, 1]
  stimuli:
    frequencies: [8, 8, 8, 8, 9, 9, 9, 9, 10, 10, 10, 10, 11, 11, 11, 11,
                  12, 12, 12, 12, 13, 13, 13, 13, 14, 14, 14, 14, 15, 15, 15, 15]
protocol:
  type: learning-curve
  order: random
  train-sizes: [64, 96, 128, 192, 256]
  repetitions: 20
  test-size: 64
pipelines:
  TRCA: [&bank {filter-bank: [[6, 45], [14, 45], [22, 45]]}, trca]
  TDCA: [*bank, tdca]
metrics: [accuracy]
