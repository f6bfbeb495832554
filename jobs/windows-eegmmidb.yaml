# Martínez Pérez and Barrientos Cruz's comparison of seven windows, on PhysioNet's motor imagery
# (Schalk et al. 2004): rest, left fist and right fist at C3 and C4.
# At 160 Hz, packets of 53 samples give nearly the paper's bins of 3 Hz. windows-rhythms.yaml lists the
# assumptions. Folds stand for the paper's replications, but share trials, so their spread is not
# that of new recordings.
#   ./discern run jobs/windows-eegmmidb.yaml --data FOLDER
# The paper records between electrodes before and behind C3 and C4. For the nearest such pairs, add:
#   --out bipolar --set 'data.channels=[FC3, CP3, FC4, CP4]'
#   --set 'analyses=[{contrasts: {steps: [{channel-difference: [[FC3, CP3], [FC4, CP4]]}, {packets: 53}], significance: 0.025}}]'
name: windows-eegmmidb
data:
  files: S{subject}R{session}.edf
  source: >
    Download runs 04, 08 and 12 of some subjects, such as S001R04.edf, into one folder from
    https://physionet.org/content/eegmmidb/1.0.0/. In other runs T1 and T2 mean other tasks.
  classes: {rest: T0, left: T1, right: T2}
  channels: [C3, C4]
  epoch: [0, 4]
protocol:
  type: k-fold
  folds: 3
  repetitions: 10
pipelines:
  rectangular: [{packets: 53}, {band-amplitudes: {window: rectangular}}, fisher-projection, nearest-mean]
  triangular: [{packets: 53}, {band-amplitudes: {window: triangular}}, fisher-projection, nearest-mean]
  blackman: [{packets: 53}, {band-amplitudes: {window: blackman}}, fisher-projection, nearest-mean]
  hamming: [{packets: 53}, {band-amplitudes: {window: hamming}}, fisher-projection, nearest-mean]
  hann: [{packets: 53}, {band-amplitudes: {window: hann}}, fisher-projection, nearest-mean]
  kaiser: [{packets: 53}, {band-amplitudes: {window: kaiser}}, fisher-projection, nearest-mean]
  tukey: [{packets: 53}, {band-amplitudes: {window: tukey}}, fisher-projection, nearest-mean]
metrics: [balanced-accuracy, auc]
analyses:
  - contrasts:
      steps: [{packets: 53}]
      procedure: [held-out, in-sample]
      significance: 0.025
      degrees-of-freedom: welch-1947
