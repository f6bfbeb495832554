package discern.results.internal.inference;

import java.util.List;

/**
 * Some settings, and their comparisons after adjustment.
 *
 * @param metaAnalyses the comparisons over the study's data sets; none if it has {@code data}
 */
public record ComparisonTable(
    List<SettingResults> settings, List<Comparison> comparisons, List<MetaAnalysis> metaAnalyses) {}
