# Bhattacharyya et al.'s Table II: left against right motor imagery (Graz University of Technology),
# with four feature sets and three classifiers, on the competition's own training and test sets.
# Assumed, where the paper is silent:
# - Covariances are diagonal. With full ones, 140 trials of 204 wavelet coefficients give LDA an
#   accuracy of 0.45, and QDA fails.
# - kNN has k = 5 and the majority vote; `vote: similarity` is the paper's other one. In the training
#   error, a trial is its own nearest neighbour.
# - The filter is a Butterworth of order 4, forward and backward.
# - Of Welch's method, only the window is given, and 768 unexplained values per band. Here C4 - C3 at
#   each bin of the two bands gives 24 values, and band power is their sum per band, times 0.5 Hz.
# - The sets are not scaled when they are joined.
# - In the t test, a test trial's value is its diagonal LDA score. The type II error is that at the
#   observed difference, unless you give `effect-size`.
#   ./discern run jobs/graz-table-ii.yaml --data FOLDER
name: graz-table-ii
data:
  files: dataset_BCIcomp1.mat
  source: >
    Download data set III of BCI Competition II from https://www.bbci.de/competition/ii/,
    and labels_data_set_iii.mat from its page of results.
  signal: x_train
  label: y_train
  test: {signal: x_test, label: y_test, label-file: labels_data_set_iii.mat}
  axes: [time, channel, epoch]
  sample-rate: 128
  classes: {left: 1, right: 2}
  channels: [1, 3]  # C3 and C4
  filter: {band: [0.5, 30], order: 4}
  epoch: [3, 9]
protocol:
  type: holdout
analyses:
  - feature-tests:
      sets:
        wavelet:
          - &wavelet {wavelet: {name: db4, level: 3}}
        psd:
          - &psd
            welch-psd: &welch
              bands: [[8, 12], [18, 25]]
              window: hamming
              segment: 64
              overlap: 32
              fft-size: 256
              detrend: false
          - &difference {channel-difference: [2, 1]}  # C4 - C3
        band-power:
          - &power {band-power: *welch}
          - *difference
        all:
          - &all {concatenate: [[*wavelet], [*psd, *difference], [*power, *difference]]}
pipelines:
  wavelet LDA: [*wavelet, &lda {lda: {covariance: diagonal}}]
  wavelet QDA: [*wavelet, &qda {qda: {covariance: diagonal}}]
  wavelet kNN: [*wavelet, &knn {knn: {k: 5}}]
  psd LDA: [*psd, *difference, *lda]
  psd QDA: [*psd, *difference, *qda]
  psd kNN: [*psd, *difference, *knn]
  band-power LDA: [*power, *difference, *lda]
  band-power QDA: [*power, *difference, *qda]
  band-power kNN: [*power, *difference, *knn]
  all LDA: [*all, *lda]
  all QDA: [*all, *qda]
  all kNN: [*all, *knn]
metrics: [accuracy, training-error]
