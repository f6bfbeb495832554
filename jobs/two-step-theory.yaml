# Nguyen, Frenzel and Bandt's theory beside its simulation, with 200 features and J1 = 4: the limit
# of sample LDA, Theorem 2's limit of two-step LDA, and in group_scores/ Theorem 1's m and theta.
# A P300 leaves most time points with almost no difference, so it nears that limit very slowly.
# Theory gives such a time point its true direction, and a sample gives it a random one. The random
# response is drawn anew in each repetition, so its limit is a mean too.
#   ./discern run jobs/two-step-theory.yaml
name: two-step-theory
seed: 1
grid:
  response: [random, p300]
data:
  simulate: separable-erp
  channels: 20
  times: 10
  response: $response
  distance: 2
  target-rate: 0.5
protocol:
  type: monte-carlo
  train-sizes: [250, 400, 800, 1600, 6400, 25600]
  repetitions: 20
  common-draws: true
pipelines:
  LDA: [lda]
  two-step: [two-step-lda]
metrics: [error, bayes-error, lda-error-limit, two-step-error-limit]
analyses: [group-scores]
