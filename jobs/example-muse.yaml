# A visual oddball recorded with a Muse headband (Alexandre Barachant, muse-lsl): six CSV runs with
# a marker column. Epochs with a blink are rejected by their amplitude.
#   ./discern run jobs/example-muse.yaml --data FOLDER
name: example-muse
data:
  files: subject{subject}/data_{run}.csv
  source: >
    Take the folder subject1 of the visual P300 recordings of Alexandre Barachant's muse-lsl,
    from https://github.com/alexandrebarachant/muse-lsl.
  events: Marker
  sample-rate: 256
  classes: {nontarget: 1, target: 2}
  channels: [TP9, AF7, AF8, TP10]
  filter: {band: [1, 30], order: 4}
  epoch: [-0.1, 0.8]
  reject: {peak-to-peak: 100}
protocol:
  type: k-fold
pipelines:
  LDA: [{bin-means: {bins: 23}}, lda]
  shrinkage: [{bin-means: {bins: 23}}, shrinkage-lda]
  two-step: [{bin-means: {bins: 23}}, two-step-lda]
metrics: [auc, balanced-accuracy]
