import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.epinote.series.CaseSeries;
import tech.tablesaw.api.Table;

/** Johns Hopkins' countries with their populations, from the folder of outside files. */
final class Countries {
    record Country(CaseSeries cases, double population) {}

    private Countries() {}

    static List<Country> read(Path outside) {
        Path counts = outside.resolve("jhu/countries-aggregated.csv");
        Table reference = Table.read().csv(outside.resolve("jhu/reference.csv").toFile());
        reference = reference.where(reference.stringColumn("Province_State").isMissing());
        Map<String, Double> populations = new HashMap<>();
        for (int row = 0; row < reference.rowCount(); row++) {
            populations.put(
                    reference.getString(row, "Country_Region"),
                    reference.numberColumn("Population").getDouble(row));
        }
        return new TreeSet<>(Table.read()
                        .csv(counts.toFile())
                        .stringColumn("Country")
                        .asSet())
                .parallelStream()
                        .map(name -> new Country(
                                CaseSeries.reader().region(name).read(counts),
                                populations.getOrDefault(name, Double.NaN)))
                        .toList();
    }
}
