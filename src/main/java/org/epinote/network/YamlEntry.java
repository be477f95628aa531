package org.epinote.network;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.epinote.BadInputException;
import org.epinote.internal.Names;
import org.epinote.internal.table.TableRow;
import org.epinote.internal.table.Words;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** A value in a YAML file, with its key and line for messages. All scalars are text until asked for as numbers. */
record YamlEntry(String file, String key, Node node) {
    static YamlEntry parse(String file, String text) {
        try {
            LoadSettings settings = LoadSettings.builder()
                    .setCodePointLimit(Integer.MAX_VALUE)
                    .setBufferSize(1 << 16)
                    .setMaxAliasesForCollections(0)
                    .build();
            return new YamlEntry(
                    file,
                    "the file",
                    new Compose(settings)
                            .composeString(text)
                            .orElseThrow(
                                    () -> new BadInputException(file + " is empty. Check that it was saved whole.")));
        } catch (MarkedYamlEngineException e) {
            throw TableRow.problem(
                    file,
                    line(e.getProblemMark()),
                    e.getProblem()
                            + ". Check the indentation (spaces, not tabs) and quotes, and that the file is not cut off.");
        } catch (YamlEngineException | StackOverflowError e) {
            throw new BadInputException(
                    file + " is not a scenario file: it is not plain YAML text. Choose a .yaml file.", e);
        }
    }

    private static int line(Optional<Mark> mark) {
        return mark.map(Mark::getLine).orElse(0) + 1;
    }

    int line() {
        return line(node.getStartMark());
    }

    boolean isMapping() {
        return node instanceof MappingNode;
    }

    /** The entries of a mapping, by key. A key with nothing after it has none. */
    Map<String, YamlEntry> fields() {
        Map<String, YamlEntry> fields = new LinkedHashMap<>();
        if (isBlank()) {
            return fields;
        }
        if (!(node instanceof MappingNode mapping)) {
            throw problem(key + " must be lines of 'key: value'.");
        }
        for (NodeTuple tuple : mapping.getValue()) {
            YamlEntry name = new YamlEntry(file, "a key", tuple.getKeyNode());
            if (fields.put(name.text(), new YamlEntry(file, name.text(), tuple.getValueNode())) != null) {
                throw name.problem(Words.quote(name.text()) + " is given twice. Keep one.");
            }
        }
        return fields;
    }

    /** The entries of a mapping that may only have these keys. */
    Map<String, YamlEntry> fields(List<String> known) {
        Map<String, YamlEntry> fields = fields();
        fields.forEach((name, value) -> {
            if (!known.contains(name)) {
                throw value.problem("there is no key " + Words.quote(name) + ". " + Names.suggest(name, known));
            }
        });
        return fields;
    }

    /** The items of a list. A single value is a list of one. */
    List<YamlEntry> items() {
        return node instanceof SequenceNode list
                ? list.getValue().stream()
                        .map(item -> new YamlEntry(file, key, item))
                        .toList()
                : isBlank() ? List.of() : List.of(this);
    }

    String[] texts() {
        return items().stream().map(YamlEntry::text).toArray(String[]::new);
    }

    String text() {
        if (node instanceof ScalarNode scalar) {
            return scalar.getValue();
        }
        throw problem(key + " must be a single value.");
    }

    /** A number, or a fraction such as 1/24. */
    double number() {
        String[] parts = text().split("/", 2);
        try {
            return new BigDecimal(parts[0].strip()).doubleValue()
                    / (parts.length == 1 ? 1 : new BigDecimal(parts[1].strip()).doubleValue());
        } catch (NumberFormatException e) {
            throw problem(key + " must be a number such as 0.25, but is " + Words.quote(text()) + ".");
        }
    }

    long wholeNumber() {
        try {
            return new BigDecimal(text().strip()).longValueExact();
        } catch (NumberFormatException | ArithmeticException e) {
            throw problem(key + " must be a whole number, but is " + Words.quote(text()) + ".");
        }
    }

    int integer() {
        long value = wholeNumber();
        if (value != (int) value) {
            throw problem(key + " is too large: " + value + ".");
        }
        return (int) value;
    }

    /** Runs a step that uses this value, and puts the file and line on any refusal that lacks them. */
    <T> T located(Supplier<T> step) {
        try {
            return step.get();
        } catch (BadInputException e) {
            String message = String.valueOf(e.getMessage());
            throw message.startsWith(file) || message.contains(", line ") ? e : problem(message);
        }
    }

    BadInputException problem(String what) {
        return TableRow.problem(file, line(), what);
    }

    private boolean isBlank() {
        return node instanceof ScalarNode scalar && scalar.getValue().isEmpty();
    }
}
