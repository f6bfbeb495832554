"""Each epoch's score when its subject or session is left out, from scikit-learn."""

import numpy as np
from reference import save
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.model_selection import LeaveOneGroupOut, cross_val_predict

rng = np.random.default_rng(1)
files = [(1, 1, 12), (1, 2, 9), (1, 10, 15), (2, 1, 10), (2, 2, 14), (10, 1, 11), (10, 2, 9)]
subject, session, sizes = np.array(files).T
subject, session = np.repeat(subject, sizes), np.repeat(session, sizes)
y = np.concatenate([rng.permutation(np.arange(size) % 3 == 0) for size in sizes]).astype(int)
x = np.round(rng.normal(size=(len(y), 3)) + y[:, None], 2)


def left_out(rows, groups):
    lda = LinearDiscriminantAnalysis(solver="lsqr")
    return cross_val_predict(
        lda,
        x[rows],
        y[rows],
        groups=groups[rows],
        cv=LeaveOneGroupOut(),
        method="decision_function",
    )


save(
    "protocols",
    {
        "x": x,
        "y": y,
        "subjects": subject,
        "sessions": session,
        "subject": left_out(subject > 0, subject),
        "session": np.concatenate([left_out(subject == s, session) for s in np.unique(subject)]),
    },
)
