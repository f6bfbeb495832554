data: {simulate: rhythms}
protocol: {type: monte-carlo, train-sizes: [9], repetitions: 2, test-size: 9}
pipelines:
  hann: [{packets: 128}, {band-amplitudes: {window: hann}}, fisher-projection, nearest-mean]
metrics: [accuracy]
analyses: [{contrasts: {steps: [{packets: 128}], windows: [hann]}}]
