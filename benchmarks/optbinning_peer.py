"""Run in optbinning's own environment: prints each peer's mean AUC on the folds it is given."""

import json
import sys
from collections import defaultdict
from typing import Any

import numpy as np
from optbinning import BinningProcess
from sklearn.ensemble import HistGradientBoostingClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score

VARIABLES = 10
CORRELATED = 0.7


def risks(training: Any, failed: Any, testing: Any) -> dict[str, Any]:
    names = [f"x{number}" for number in range(training.shape[1])]
    binning = BinningProcess(names).fit(training, failed)
    evidence, unseen = (
        binning.transform(x, metric_missing="empirical") for x in (training, testing)
    )

    # The usual way: by information value, passing over what correlates with an earlier choice.
    correlations = np.abs(np.corrcoef(evidence.T))
    power = binning.summary()["iv"].to_numpy(float)
    best: list[int] = []
    for place in np.argsort(-power):
        if power[place] > 0 and (correlations[place, best] < CORRELATED).all():
            best.append(place)
    chosen = {f"{VARIABLES} ratios": best[:VARIABLES], "all ratios": list(range(len(names)))}
    found = {
        f"optbinning scorecard, {name}": LogisticRegression(C=0.1, max_iter=500)
        .fit(evidence[:, places], failed)
        .decision_function(unseen[:, places])
        for name, places in chosen.items()
    }
    boosting = HistGradientBoostingClassifier(
        max_depth=3,
        learning_rate=0.04,
        max_iter=250,
        max_features=0.3,
        l2_regularization=5,
        early_stopping=False,
        random_state=0,
    )
    found["gradient boosting, all ratios"] = boosting.fit(training, failed).decision_function(
        testing
    )
    return found


def main() -> None:
    data = np.load(sys.argv[1])
    values, failed, fold = data["values"].clip(-1e9, 1e9), data["failed"].astype(int), data["fold"]
    found = defaultdict(list)
    for held in (fold == number for number in np.unique(fold)):
        for name, risk in risks(values[~held], failed[~held], values[held]).items():
            found[name].append(roc_auc_score(failed[held], risk))
    print(json.dumps({name: float(np.mean(each)) for name, each in found.items()}))


if __name__ == "__main__":
    main()
