# Ranks every ERP pipeline on five public sets of P300 recordings, from no own trials to 400, with
# and without the other subjects of the same set. Three of the sets also give letters per minute.
# Run: ./discern run jobs/rank-p300.yaml --data FOLDER
name: rank-p300
datasets:
  keys:
    files: p300-keys/{subject}/{subject}*.mat
    source: >
      Put each subject's folder of the seven-key keypad recordings into p300-keys/,
      from https://github.com/Kh-Shaabani/Real-time-P300-BCI.
    signal: Signal
    axes: [run, time, channel]
    events: Flashing
    label: StimulusType
    classes: &classes {nontarget: 0, target: 1}
    sample-rate: 256
    channel-names: [Fz, Cz, P3, Pz, P4, PO7, PO8, Oz]
    filter: &filter {band: [0.5, 16], order: 4}
    epoch: &epoch [0, 0.8]
    speller: {code: StimulusCode, selection: run, seconds-per-flash: 0.21875, idle: drop}
  guess-the-number:
    files: p300-guess-the-number/{subject}.vhdr
    source: >
      Put the BrainVision recordings of Mouček et al. (2017) into p300-guess-the-number/, from
      https://github.com/NEUROINFORMATICS-GROUP-FAV-KIV-ZCU/guess_the_number, with a table
      targets.tsv of each file and the digit that its subject thought of.
    events: Stimulus
    targets: targets.tsv
    channels: [Fz, Cz, Pz]
    filter: *filter
    epoch: *epoch
    speller: {selection: run, seconds-per-flash: 1.5}
  g.tec:
    files: p300-gtec/S{subject}.mat
    source: Put S1.mat, S2.mat and S3.mat into p300-gtec/, from https://github.com/tomarp/P300-Speller.
    signal: y
    events: trig
    sample-rate: 250
    classes: {nontarget: -1, target: 1}
    filter: *filter
    epoch: *epoch
  Wadsworth:
    files: p300-wadsworth/AAS{session}R{run}.mat
    source: >
      Put AAS010R01.mat, AAS010R02.mat, AAS011R01.mat and AAS011R02.mat into p300-wadsworth/,
      from data set IIb at https://www.bbci.de/competition/ii/.
    signal: signal
    events: Flashing
    label: StimulusType
    classes: *classes
    sample-rate: 240
    filter: *filter
    epoch: *epoch
    speller:
      code: StimulusCode
      selection: 180
      sets: [[1, 2, 3, 4, 5, 6], [7, 8, 9, 10, 11, 12]]
      seconds-per-flash: 0.175
      pause: 5
  Muse:
    files: p300-muse/subject{subject}/data_{run}.csv
    source: >
      Put the folder subject1 of the visual P300 recordings into p300-muse/,
      from https://github.com/alexandrebarachant/muse-lsl.
    events: Marker
    sample-rate: 256
    classes: {nontarget: 1, target: 2}
    channels: [TP9, AF7, AF8, TP10]
    filter: *filter
    epoch: *epoch
protocol: {type: learning-curve, order: first, train-sizes: [0, 25, 50, 100, 200, 400], sources: others}
pipelines:
  Toeplitz: [&bins {bin-means: 20}, toeplitz-lda]
  LDA: [*bins, lda]
  shrinkage: [*bins, shrinkage-lda]
  two-step: [*bins, two-step-lda]
  Kronecker: [*bins, kronecker-lda]
  logistic: [*bins, logistic-regression]
  xDAWN LDA: [*bins, xdawn, shrinkage-lda]
  xDAWN MDM: [*bins, xdawn-covariances, mdm]
  xDAWN tangent: [*bins, xdawn-covariances, tangent-space, {logistic-regression: {standardize: false}}]
  auto-erp: [*bins, auto-erp]
  pooled Toeplitz: [*bins, align, pool-subjects, toeplitz-lda]
  MDWM: [*bins, xdawn-covariances, {mdwm: {mean-of: subjects}}]
  transfer-erp: [*bins, transfer-erp]
metrics: [auc]
# Wadsworth and Muse have one subject each. A recording of guess-the-number is one short selection.
# Plain LDA can fall below chance with so few trials.
accept: [no-sources, sizes-left-out, no-selections, undefined-metric, below-chance]
