package org.epinote.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.epinote.BadInputException;
import org.epinote.dashboard.Gate.Reply;
import org.epinote.internal.Names;
import org.epinote.internal.Require;
import org.epinote.internal.table.Words;
import org.epinote.network.Quantity;
import org.epinote.network.Run;
import org.epinote.network.Scenario;

/** The calls that the page makes. Each takes JSON, and none changes what another tab sees. */
final class Api implements AutoCloseable {
    private static final ObjectMapper JSON =
            new ObjectMapper().setDefaultSetterInfo(JsonSetter.Value.construct(Nulls.FAIL, Nulls.FAIL));
    private static final String FIRST = "first";
    private static final int LEAST_DAYS = 180;
    private static final int KEPT_UPLOADS = 32;

    /** A comment, so that the saved file is a plain scenario that also reopens on the same day. */
    private static final String DAY_COMMENT = "# Saved from the dashboard on day ";

    record Query(Plan plan, String tab, String region, String quantity, int day, boolean pinned) {}

    /** A scenario's text, and that of any CSV files chosen with it. */
    record Upload(String name, String text, Map<String, String> tables) {}

    record Opening(String base) {}

    private final Workshop workshop = new Workshop();
    private final Scenario first;
    private final Map<String, Scenario> uploads = Workshop.lastUsed(KEPT_UPLOADS);
    private volatile Run latest;

    Api(Scenario scenario) {
        first = scenario.days(Math.max(LEAST_DAYS, scenario.days()));
        latest = workshop.run(Plan.of(FIRST, first), first);
        workshop.warmUp();
    }

    Run latest() {
        return latest;
    }

    Reply call(String name, byte[] body) {
        return switch (name) {
            case "open" -> {
                String base = read(body, Opening.class).base;
                yield json(base.isEmpty() ? Views.scenario(FIRST, first) : Views.scenario(base, base(base)));
            }
            case "load" -> load(read(body, Upload.class));
            case "curves", "day", "bands", "save", "csv" -> answer(name, read(body, Query.class));
            default -> Reply.text(404, "There is no such call.");
        };
    }

    private Reply answer(String name, Query query) {
        if (name.equals("curves") && !query.pinned) {
            workshop.cancelBands(query.tab);
        }
        Run run = workshop.run(query.plan, base(query.plan.base()));
        return switch (name) {
            case "curves" -> {
                Reply reply = json(Views.curves(
                        run, query.region, Names.choose("quantity", query.quantity, List.of(Quantity.values()))));
                if (!query.pinned) {
                    latest = run;
                }
                yield reply;
            }
            case "day" -> json(Views.day(run, query.day));
            case "bands" -> json(Views.bands(workshop.bands(query.tab, run.scenario(), query.region), query.region));
            case "save" ->
                Reply.text(200, DAY_COMMENT + query.day + "\n" + run.scenario().toText());
            default -> new Reply(200, "text/csv", run.toCsv().getBytes(UTF_8));
        };
    }

    private Reply load(Upload upload) {
        Scenario scenario = Scenario.parse(upload.name, upload.text, table -> {
            String text = upload.tables.get(table.replaceFirst(".*[/\\\\]", ""));
            if (text == null) {
                throw new BadInputException("it names the file " + Words.quote(table)
                        + ", which was not uploaded. Choose the scenario together with its CSV files.");
            }
            return text;
        });
        Matcher saved = Pattern.compile(DAY_COMMENT + "(\\d{1,4})\\R").matcher(upload.text);
        boolean ours = saved.lookingAt();
        Scenario shown = scenario.days(Math.max(ours ? 1 : LEAST_DAYS, scenario.days()));
        String base = UUID.randomUUID().toString();
        workshop.run(Plan.of(base, shown), shown);
        uploads.put(base, shown);
        return json(Map.of("base", base, "day", ours ? Math.min(shown.days(), Integer.parseInt(saved.group(1))) : 0));
    }

    private Scenario base(String id) {
        Scenario scenario = id.equals(FIRST) ? first : uploads.get(id);
        if (scenario == null) {
            throw new BadInputException("The dashboard keeps its last " + KEPT_UPLOADS
                    + " uploads, and this is not among them. Load the file again.");
        }
        return scenario;
    }

    private static <T> T read(byte[] body, Class<T> type) {
        try {
            T value = JSON.readValue(body, type);
            Require.that(value != null, "The request is empty. Reload the page.");
            return Objects.requireNonNull(value);
        } catch (IOException e) {
            throw new BadInputException("The request is not one that the page makes. Reload the page.", e);
        }
    }

    private static Reply json(Object value) {
        try {
            return new Reply(200, "application/json", JSON.writeValueAsBytes(value));
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        workshop.close();
    }
}
