# Trocellier et al.'s question on a real recording, EEGLAB's tutorial data (Swartz Center): at which
# of two positions was the square, with eye movement and reaction time as covariates? The six trials
# without a response are dropped. It shows how to declare such covariates: on these 74 trials no
# pipeline tells the positions apart (AUC 0.34 to 0.46).
#   ./discern run jobs/ilda-eeglab.yaml --data FOLDER
name: ilda-eeglab
data:
  files: eeglab_data.set
  source: >
    Take eeglab_data.set and eeglab_data.fdt from the folder sample_data of EEGLAB,
    at https://github.com/sccn/eeglab.
  events: square
  label: position
  channels: [PO7, PO3, O1, Oz, O2, PO4, PO8, P7, P8, FPz]
  filter: {band: [0.5, 20], order: 4}
  epoch: [0, 0.5]
  baseline: [-0.2, 0]
  covariates:
    - {name: EOG power, log-power: [EOG1, EOG2]}
    - {name: reaction time, latency: rt}
  missing: drop
protocol:
  type: k-fold
  repetitions: 20
pipelines:
  LDA: [{bin-means: {bins: 8}}, lda]
  covLDA: [{bin-means: {bins: 8}}, append-covariates, lda]
  iLDA: [{bin-means: {bins: 8}}, regress-out-covariates, lda]
  shrinkage: [{bin-means: {bins: 8}}, shrinkage-lda]
  shrinkage iLDA: [{bin-means: {bins: 8}}, regress-out-covariates, shrinkage-lda]
metrics: [auc, accuracy]
