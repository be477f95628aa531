package org.epinote.cli;

import java.util.concurrent.CountDownLatch;
import org.epinote.dashboard.Dashboard;
import org.epinote.network.Scenario;
import org.epinote.papers.Scenarios;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "dashboard",
        description = "Serve the simulator's dashboard on this machine, and print its address. Stop it with Ctrl-C.")
final class DashboardCommand extends Printer {
    @Parameters(
            arity = "0..1",
            paramLabel = "SCENARIO",
            description = "kazakhstan (default), lombardy, or a scenario file.")
    String source = "kazakhstan";

    @Option(names = "--port", paramLabel = "P", description = "Default: any free port.")
    int port;

    @Override
    public void run() {
        Scenario scenario = Scenarios.named(source);
        scenario.warnings().forEach(this::warn);
        try (Dashboard dashboard = Dashboard.start(scenario, port)) {
            out().println(dashboard.address());
            out().flush();
            spec.commandLine().getErr().println("Open that address in a browser. Ctrl-C stops the dashboard.");
            new CountDownLatch(1).await();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
