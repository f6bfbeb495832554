# The launcher runs this once to learn which classes a run loads, and archives them for later starts.
data:
  simulate: rhythms
  seconds: 0.5
  epochs: 36
  subjects: 2
protocol:
  type: learning-curve
  order: random
  train-sizes: [12, 24]
  repetitions: 2
pipelines:
  plain: [{band-pass: [8, 30]}, csp, lda]
  shrunk: [{bin-means: 20}, shrinkage-lda]
  tangent: [covariances, tangent-space, logistic-regression]
