package dev.mortise.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "graph",
    description = "Draws the parts and their imports, grouped by plug-in, with rejections marked.",
    footer = {
      "  mortise graph plugins --host app.jar | dot -Tsvg > plugins.svg",
      "  mortise graph plugins --host app.jar --format mermaid"
    })
final class GraphCommand implements Callable<Integer> {
  @Parameters(paramLabel = "PATH", description = Inputs.PATHS)
  private List<Path> paths = new ArrayList<>();

  @Option(names = "--format", paramLabel = "FORMAT", description = "dot (the default) or mermaid.")
  private GraphFormat format = GraphFormat.DOT;

  @Mixin private Inputs inputs;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    if (inputs.json && spec.commandLine().getParseResult().hasMatchedOption("--format")) {
      throw new WrongCall("Give either --json or --format.");
    }
    return Composition.examine(paths, inputs, this::draw);
  }

  private int draw(Composition composition) {
    Graph graph = new Graph(composition);
    PrintWriter out = spec.commandLine().getOut();
    if (inputs.json) {
      List<Json> nodes = new ArrayList<>();
      graph.groups.forEach((group, all) -> all.forEach(node -> nodes.add(json(node, group))));
      List<Json> edges = graph.edges.stream().map(GraphCommand::json).toList();
      Json.document().with("nodes", nodes).with("edges", edges).printTo(out);
    } else {
      format.print(graph, out);
    }
    return Mortise.YES;
  }

  private static Json json(Graph.Node node, String group) {
    return new Json()
        .with("id", node.id())
        .with("group", group)
        .with("lines", node.lines())
        .with("available", node.available());
  }

  private static Json json(Graph.Edge edge) {
    return new Json()
        .with("from", edge.from())
        .with("to", edge.to())
        .with("label", edge.label())
        .with("broken", edge.broken());
  }
}
