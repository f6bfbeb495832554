class Means:
    def fit(self, X, y):
        self.classes_ = [0, 1]
        self.weights = X[y == 1].mean(axis=0) - X[y == 0].mean(axis=0)
        return self

    def decision_function(self, X):
        return X @ self.weights
