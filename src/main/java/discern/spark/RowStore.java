package discern.spark;

import discern.config.InputException;
import discern.io.Location;
import discern.io.parquet.Column;
import discern.io.parquet.Footer;
import discern.results.ResultFolder;
import discern.results.Tables;
import discern.results.internal.verify.PartVerifier;
import discern.results.state.Axes;
import discern.results.state.Claim;
import discern.results.state.Merge;
import discern.results.state.Stock;
import discern.results.state.Withdrawal;
import java.util.List;
import java.util.Optional;

/** Counts, checks and rewrites the rows in a claimed result folder. */
record RowStore(Tasks tasks, ResultFolder folder, Claim claim, Axes axes) {
  /** The names of the parts of the scores. */
  List<String> parts() {
    return List.copyOf(folder.parts(Tables.SCORES).keySet());
  }

  /** Reads which rows there are, and changes nothing. An empty folder takes no Spark job. */
  Stock readStock(PartVerifier verifier) {
    ResultFolder out = folder;
    Location held = claim.file();
    Stock stock = new Stock();
    tasks
        .inShares(
            parts(),
            parts -> {
              if (!held.exists()) {
                throw ScoreTask.unshared(out.root());
              }
              return verifier.read(out, parts);
            })
        .forEach(stock::absorb);
    Optional<String> doubled = stock.ledger().doubled();
    if (doubled.isPresent()) {
      throw new InputException(
          "%s: scores/ holds rows of %s twice. Remove the files that were copied in."
              .formatted(folder.root(), doubled.get()));
    }
    return stock;
  }

  /** Rewrites, each in its place, the parts whose columns are not these. */
  void conform(Stock stock, List<Column> scores) {
    List<List<String>> outdated =
        stock.parts().stream()
            .filter(part -> !part.columns().equals(scores))
            .map(part -> List.of(part.name()))
            .toList();
    ResultFolder out = folder;
    Axes columns = axes;
    rewrite(
        Merge.of(folder, outdated),
        merge -> new Merge.Staged(merge, merge.stage(out, columns, scores)));
  }

  void withdraw(List<Withdrawal> withdrawals) {
    ResultFolder out = folder;
    Axes columns = axes;
    rewrite(withdrawals, withdrawal -> withdrawal.stage(out, columns));
    for (Withdrawal withdrawal : withdrawals) {
      if (Footer.rows(folder.part(Tables.SCORES, withdrawal.part())) == 0) {
        folder.remove(withdrawal.part());
      }
    }
  }

  /** A wave at a time, so that the copies need little room beside the originals. */
  <T> void rewrite(List<T> items, Tasks.Work<T, Merge.Staged> staging) {
    int wave = 4 * tasks.cores();
    for (int from = 0; from < items.size(); from += wave) {
      for (Merge.Staged staged :
          tasks.each(items.subList(from, Math.min(items.size(), from + wave)), staging)) {
        staged.merge().commit(folder, claim, staged.id());
      }
    }
  }
}
