package org.epinote.papers;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epinote.Outside;
import org.epinote.papers.Scorecard.Verdict;
import org.epinote.series.CaseSeries;
import org.epinote.series.Measure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tech.tablesaw.api.Table;

class ScorecardTest {
    private static final Scorecard SCORECARD = Scorecard.all();

    @Test
    void everyVerdictFollowsFromItsRowAndEveryDifferenceHasANote() {
        assertThat(SCORECARD.entries())
                .extracting(entry -> entry.paper() + entry.item())
                .doesNotHaveDuplicates();
        assertThat(SCORECARD.entries()).allSatisfy(entry -> {
            assertThat(entry.verdict() == Verdict.DIFFERS)
                    .isEqualTo(Math.abs(entry.published() - entry.computed()) > entry.tolerance());
            assertThat(entry.verdict() == Verdict.DIFFERS && entry.note().isEmpty())
                    .isFalse();
        });
    }

    @Test
    void theToleranceIsFivePercentOrHalfTheLastPrintedDigit() {
        Map<String, Double> tolerances = SCORECARD.entries().stream()
                .filter(entry -> entry.paper().equals("peerj"))
                .collect(Collectors.toMap(Scorecard.Entry::item, Scorecard.Entry::tolerance));
        assertThat(tolerances)
                .containsEntry("Table 4 R, day 8", 0.408)
                .containsEntry("Simulation 1 run on: peak of active cases", 50_000.0);
    }

    @Test
    void theManualsScorecardHasTheseFiguresAndVerdicts() {
        Table committed = Table.read().csv("docs/scorecard.csv");
        assertThat(committed.stringColumn("item").asList())
                .as("Run ./epinote refresh")
                .isEqualTo(SCORECARD.toTable().stringColumn("item").asList());
        assertThat(committed.stringColumn("verdict").asList())
                .as("Run ./epinote refresh")
                .isEqualTo(SCORECARD.toTable().stringColumn("verdict").asList());
    }

    @ParameterizedTest
    @CsvSource({
        "PEERJ, jhu/countries-aggregated.csv, Kazakhstan",
        "AZERBAIJAN, jhu/countries-aggregated.csv, Azerbaijan",
        "LOMBARDY, dpc/dpc-covid19-ita-regioni.csv, Lombardia"
    })
    void thePackagedCountsMatchTheirSources(Study study, String file, String region) {
        CaseSeries source = CaseSeries.reader().region(region).read(Outside.file(file));
        CaseSeries packaged = study.cases();
        Stream.of(Measure.CONFIRMED, Measure.RECOVERED, Measure.DEATHS)
                .filter(packaged::has)
                .forEach(measure -> assertThat(packaged.get(measure)
                                .combine(source.get(measure), (mine, theirs) -> mine - theirs)
                                .values())
                        .containsOnly(0));
    }
}
