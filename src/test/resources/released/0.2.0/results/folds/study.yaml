data:
  simulate: gaussian
  variables: 3
  distance: 2
  subjects: 2
  epochs: 36
protocol:
  type: k-fold
  folds: 3
  repetitions: 2
pipelines:
  LDA: [lda]
  kNN: [{knn: {k: {cv: [1, 5]}}}]
permutations: 19
