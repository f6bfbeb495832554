# Nguyen, Frenzel and Bandt's learning curves on simulated ERPs:
# 32 channels x 40 times with a separable covariance, and one target in five.
name: two-step-simulated
seed: 1
data:
  simulate: separable-erp
protocol:
  type: monte-carlo
  train-sizes: [100, 200, 400, 800, 1200, 1600, 3200]
  repetitions: 20
  common-draws: true
pipelines:
  LDA: [lda]
  shrinkage: [shrinkage-lda]
  two-step: [two-step-lda]
metrics: [auc, error, bayes-error]
