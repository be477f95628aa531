package org.epinote.series;

import static org.epinote.series.Measure.ACTIVE;
import static org.epinote.series.Measure.CONFIRMED;
import static org.epinote.series.Measure.DEATHS;
import static org.epinote.series.Measure.RECOVERED;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epinote.internal.table.Words;
import org.epinote.series.CaseReader.Counting;
import org.jspecify.annotations.Nullable;

/** The headers that the reader knows. Add a source's spellings here. */
final class HeaderWords {
    /** What a header counts, and how, if it says. */
    record Meaning(Measure measure, @Nullable Counting counting) {}

    /** Date headers, the surest first. */
    private static final List<String> DATES =
            words("date datereported daterep reportdate reportingdate observationdate dates data datum fecha дата "
                    + "weekending weekend weekenddate timestamp datetime time day week yearweek");

    /** Region headers, the widest first. */
    private static final List<String> REGIONS =
            words("country countryregion countryname countriesandterritories location entity isocode iso3 countrycode "
                    + "countryterritorycode geoid stato region regionname denominazioneregione regione state provincestate province area areaname "
                    + "denominazioneprovincia county admin2 district city");

    private static final List<String> TOTAL = words("total totale cumulative cum cumul");
    private static final List<String> NEW = words("new daily weekly nuovi incidence");
    private static final List<String> FILLER =
            words("number no n of count counts covid covid19 19 reported people persons dimessi");
    private static final Map<Measure, List<String>> SUBJECTS = Map.of(
            CONFIRMED,
                    words(
                            "cases case confirmed positive positives positivi infected infections casi casos cas falle incidence"),
            DEATHS, words("deaths death dead died deceased fatalities deceduti muertes fallecidos deces todesfalle"),
            RECOVERED, words("recovered recoveries recovery cured guariti recuperados genesen"),
            ACTIVE, words("active current"));

    /** Headers whose words mislead: Protezione Civile's "total positive" are the active cases, and EpiEstim's I is new ones. */
    private static final Map<String, Meaning> IDIOMS = Map.of(
            "totalepositivi", new Meaning(ACTIVE, Counting.CUMULATIVE),
            "dimessiguariti", new Meaning(RECOVERED, Counting.CUMULATIVE),
            "deceduti", new Meaning(DEATHS, Counting.CUMULATIVE),
            "i", new Meaning(CONFIRMED, Counting.DAILY));

    private HeaderWords() {}

    /** The index of the date column, or -1. */
    static int date(List<String> header) {
        List<String> keys = header.stream().map(Words::key).toList();
        int sure = DATES.stream()
                .limit(DATES.indexOf("time"))
                .mapToInt(keys::indexOf)
                .filter(i -> i >= 0)
                .findFirst()
                .orElse(-1);
        return IntStream.concat(
                        IntStream.concat(
                                IntStream.of(sure),
                                IntStream.range(0, keys.size())
                                        .filter(i -> Words.of(header.get(i)).contains("date"))),
                        DATES.stream().mapToInt(keys::indexOf))
                .filter(i -> i >= 0)
                .findFirst()
                .orElse(-1);
    }

    static int[] regions(List<String> header) {
        List<String> keys = header.stream().map(Words::key).toList();
        return REGIONS.stream().mapToInt(keys::indexOf).filter(i -> i >= 0).toArray();
    }

    /** Knows a header only if it knows every word, so that "cases per million" is not taken for cases. */
    static Optional<Meaning> count(String header) {
        Meaning idiom = IDIOMS.get(Words.key(header));
        if (idiom != null) {
            return Optional.of(idiom);
        }
        List<String> words =
                Words.of(header).stream().flatMap(HeaderWords::unglued).toList();
        boolean known = words.stream()
                .allMatch(
                        word -> TOTAL.contains(word) || NEW.contains(word) || FILLER.contains(word) || isSubject(word));
        Counting counting = !Collections.disjoint(words, NEW)
                ? Counting.DAILY
                : !Collections.disjoint(words, TOTAL) ? Counting.CUMULATIVE : null;
        return known
                ? subject(words)
                        .filter(measure -> measure != ACTIVE || counting != Counting.DAILY)
                        .map(measure -> new Meaning(measure, counting))
                : Optional.empty();
    }

    /** The measure that some of the words name. "Confirmed deaths" are deaths. */
    static Optional<Measure> subject(List<String> words) {
        return Stream.of(DEATHS, RECOVERED, ACTIVE, CONFIRMED)
                .filter(measure -> !Collections.disjoint(words, SUBJECTS.getOrDefault(measure, List.of())))
                .findFirst();
    }

    private static Stream<String> unglued(String word) {
        return Stream.concat(TOTAL.stream(), NEW.stream())
                .filter(prefix -> word.startsWith(prefix) && isSubject(word.substring(prefix.length())))
                .findFirst()
                .map(prefix -> Stream.of(prefix, word.substring(prefix.length())))
                .orElseGet(() -> Stream.of(word));
    }

    private static boolean isSubject(String word) {
        return subject(List.of(word)).isPresent();
    }

    private static List<String> words(String text) {
        return List.of(text.split(" "));
    }
}
