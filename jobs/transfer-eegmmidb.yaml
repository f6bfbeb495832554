# Ranks transfer between subjects, with and without adaptation during use, beside CSP and
# filter-bank CSP: imagined left against right fist (PhysioNet; Schalk et al. 2004).
# Run: ./discern run jobs/transfer-eegmmidb.yaml --data FOLDER
name: transfer-eegmmidb
data:
  files: eegmmidb*/S{subject}R{run}.edf
  source: >
    Download runs 04, 08 and 12 of some subjects, such as S001R04.edf, into eegmmidb/ from
    https://physionet.org/content/eegmmidb/1.0.0/. In other runs T1 and T2 mean other tasks.
  classes: {left: T1, right: T2}
  channels: [FC3, FC1, FCz, FC2, FC4, C5, C3, C1, Cz, C2, C4, C6, CP3, CP1, CPz, CP2, CP4]
  filter: {band: [8, 30], order: 4}
  epoch: [0.5, 3.5]
protocol: {type: learning-curve, order: first, train-sizes: [0, 10, 20], test-from: 20, sources: others}
pipelines:
  CSP: [csp, shrinkage-lda]
  filter-bank CSP:
    - &bank
      concatenate:
        - [{band-pass: [8, 12]}, &csp {csp: 2}]
        - [{band-pass: [12, 16]}, *csp]
        - [{band-pass: [16, 22]}, *csp]
        - [{band-pass: [22, 30]}, *csp]
    - shrinkage-lda
  tangent: [covariances, tangent-space, &logistic {logistic-regression: {standardize: false}}]
  pooled tangent: [covariances, pool-subjects, tangent-space, *logistic]
  aligned tangent: [covariances, align, pool-subjects, tangent-space, *logistic]
  adaptive tangent: [covariances, &past {align: {test-rows: past}}, pool-subjects, tangent-space, *logistic]
  aligned CSP: [align, pool-subjects, csp, shrinkage-lda]
  adaptive CSP: [*past, pool-subjects, csp, shrinkage-lda]
  aligned MDWM: [covariances, align, {mdwm: {mean-of: subjects}}]
  adaptive MDWM: [covariances, *past, {mdwm: {mean-of: subjects}}]
metrics: [accuracy, auc]
