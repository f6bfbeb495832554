data: {simulate: separable-erp, channels: 2, times: 3, target-rate: 0.5}
protocol: {type: monte-carlo, train-sizes: [40], repetitions: 2, test-size: 40}
pipelines:
  two-step: [two-step-lda]
analyses:
  - {separability: {null-draws: 19}}
  - group-scores
  - {feature-tests: {sets: {all: []}}}
