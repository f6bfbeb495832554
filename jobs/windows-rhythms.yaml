# Martínez Pérez and Barrientos Cruz's comparison of seven windows, on simulated rhythms.
# A training set of 3 is one of their replications: one 7 s trial of each task, in 21 packets.
# At effect 0 the tasks do not differ, so every rejection in contrast_summary is a false one.
#   ./discern run jobs/windows-rhythms.yaml
name: windows-rhythms
grid:
  effect: [0, 1]
data:
  simulate: rhythms
  effect: $effect
protocol:
  type: monte-carlo
  train-sizes: [3, 30]
  test-size: 30
  repetitions: 100
  common-draws: true
pipelines:
  rectangular: [{packets: 128}, {band-amplitudes: {window: rectangular}}, fisher-projection, nearest-mean]
  triangular: [{packets: 128}, {band-amplitudes: {window: triangular}}, fisher-projection, nearest-mean]
  blackman: [{packets: 128}, {band-amplitudes: {window: blackman}}, fisher-projection, nearest-mean]
  hamming: [{packets: 128}, {band-amplitudes: {window: hamming}}, fisher-projection, nearest-mean]
  hann: [{packets: 128}, {band-amplitudes: {window: hann}}, fisher-projection, nearest-mean]
  kaiser: [{packets: 128}, {band-amplitudes: {window: kaiser}}, fisher-projection, nearest-mean]
  tukey: [{packets: 128}, {band-amplitudes: {window: tukey}}, fisher-projection, nearest-mean]
metrics: [accuracy]
analyses:
  - contrasts:
      steps: [{packets: 128}]
      procedure: [held-out, in-sample]
      significance: 0.025
      degrees-of-freedom: welch-1947
