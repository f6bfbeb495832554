datasets:
  north: {files: 'north{subject}.npz', signal: x, events: code, label: target, classes: {nontarget: 0,
      target: 1}, sample-rate: 16, epoch: [0, 0.25], speller: {code: code, selection: 8, pause: 1}}
  south: {files: 'south{subject}.npz', signal: x, events: code, label: target, classes: {nontarget: 0,
      target: 1}, sample-rate: 16, epoch: [0, 0.25], speller: {code: code, selection: 8, pause: 1}}
protocol:
  type: learning-curve
  order: first
  train-sizes: [16, 32]
  sources: others
pipelines:
  LDA: [shrinkage-lda]
  pooled: [align, pool-subjects, shrinkage-lda]
  transfer: [transfer-erp]
  means: [{python: {factory: 'means.py:Means', flatten: true}}]
metrics: [auc]
predictions: true
