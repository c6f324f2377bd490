package dev.mortise.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** The languages that a graph is written in. Text from plug-ins stays text in each. */
enum GraphFormat {
  DOT {
    @Override
    void print(Graph graph, PrintWriter out) {
      out.println("digraph mortise {");
      out.println("  graph [rankdir=LR, fontname=Helvetica, color=gray60, style=rounded];");
      out.println("  node [shape=box, style=filled, fillcolor=\"#eef3fb\", fontname=Helvetica];");
      out.println("  edge [fontname=Helvetica, fontsize=11];");
      for (Map.Entry<String, List<Graph.Node>> group : graph.groups.entrySet()) {
        String name = group.getKey().isEmpty() ? "ungrouped" : "cluster_" + firstId(group);
        out.println("  subgraph " + name + " {");
        out.println("    label=" + quoted(List.of(group.getKey())) + ";");
        for (Graph.Node node : group.getValue()) {
          String look =
              node.available()
                  ? ""
                  : ", style=\"filled,dashed\", fillcolor=\"#fde8e8\", color=\"#c01c1c\"";
          out.println("    " + node.id() + " [label=" + quoted(node.lines()) + look + "];");
        }
        out.println("  }");
      }
      for (Graph.Edge edge : graph.edges) {
        String look = edge.broken() ? ", style=dashed, color=\"#c01c1c\"" : "";
        String label = quoted(List.of(edge.label()));
        out.println("  " + edge.from() + " -> " + edge.to() + " [label=" + label + look + "];");
      }
      out.println("}");
    }

    private String quoted(List<String> lines) {
      return join(
          lines,
          "\\n",
          line -> line.replace("\\", "\\\\").replace("\"", "\\\"").replace("&", "&amp;"));
    }
  },

  MERMAID {
    @Override
    void print(Graph graph, PrintWriter out) {
      out.println("flowchart LR");
      out.println("  classDef rejected fill:#fde8e8,stroke:#c01c1c,stroke-dasharray:4,color:#000");
      for (Map.Entry<String, List<Graph.Node>> group : graph.groups.entrySet()) {
        boolean titled = !group.getKey().isEmpty();
        if (titled) {
          out.println(
              "  subgraph g" + firstId(group) + "[" + quoted(List.of(group.getKey())) + "]");
        }
        for (Graph.Node node : group.getValue()) {
          String look = node.available() ? "" : ":::rejected";
          out.println("    " + node.id() + "[" + quoted(node.lines()) + "]" + look);
        }
        if (titled) {
          out.println("  end");
        }
      }
      for (Graph.Edge edge : graph.edges) {
        String arrow = edge.broken() ? " -.->|" : " -->|";
        out.println("  " + edge.from() + arrow + quoted(List.of(edge.label())) + "| " + edge.to());
      }
    }

    private String quoted(List<String> lines) {
      return join(
          lines,
          "<br>",
          line -> line.codePoints().mapToObj(this::spell).collect(Collectors.joining()));
    }

    private String spell(int c) {
      return Character.isLetterOrDigit(c) || " .,-".indexOf(c) >= 0
          ? Character.toString(c)
          : "#" + c + ";";
    }
  };

  abstract void print(Graph graph, PrintWriter out);

  static String firstId(Map.Entry<String, List<Graph.Node>> group) {
    return group.getValue().get(0).id();
  }

  static String join(List<String> lines, String lineBreak, UnaryOperator<String> escape) {
    return lines.stream()
        .map(Text::line)
        .map(escape)
        .collect(Collectors.joining(lineBreak, "\"", "\""));
  }
}
