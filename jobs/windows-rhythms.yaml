# Martínez Pérez and Barrientos Cruz's comparison of seven windows, on simulated rhythms.
# A training set of 3 is one of their replications: one 7 s trial of each task, in 21 packets.
# At effect 0 the tasks do not differ, so every rejection in contrast_summary is a false one.
# How many there are in sample depends on the generator's `variability`.
# Differences from the paper, and assumptions:
# - Its "p" is one less the p-value. The tables hold p-values.
# - It prints the same quantile for both bounds of the F test. Here they are alpha/2 and 1 - alpha/2.
# - Its degrees of freedom, with n + 1 and - 2, are `welch-1947`.
# - Its Table I counts FFT bins from 1. They are 3 Hz apart, so theta is 6 Hz, alpha1 9, alpha2 12,
#   beta1 15-18, beta2 21-27 and beta3 30-36.
# - It gives no parameters for its windows. Here all are periodic, Tukey's alpha is 0.5, and Kaiser's
#   beta is 0.5, which is nearly rectangular.
# - It does not say how it finds the mode of p-values. Here it is the half-sample mode.
# - It describes a nearest-mean classifier, but reports no accuracy. Each window has such a pipeline,
#   on both channels together, scored per packet.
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
