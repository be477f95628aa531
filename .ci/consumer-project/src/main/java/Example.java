import org.epinote.model.Compartment;
import org.epinote.model.Seird;
import org.epinote.papers.Scenarios;
import org.epinote.papers.Study;
import org.epinote.plot.Plots;

/** Touches the solver, the packaged data, the simulator and the figures through the installed library. */
final class Example {
    private Example() {}

    public static void main(String[] args) {
        Plots.simulation(Seird.closed(1e6).start(Compartment.I, 10).simulateTo(300))
                .save("epidemic.png");
        System.out.println(Scenarios.kazakhstan().runs(4).ensemble().summary());
        System.out.println(Study.PEERJ.scorecard().toCsv());
    }
}
