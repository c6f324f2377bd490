package dev.mortise.cli;

import com.google.gson.GsonBuilder;
import dev.mortise.plugin.PluginInfo;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON object in the making, and the forms that several commands share. */
final class Json {
  private static final int FORMAT = 1;

  private final Map<String, @Nullable Object> members = new LinkedHashMap<>();

  static Json document() {
    return new Json().with("format", FORMAT);
  }

  Json with(String name, @Nullable Object value) {
    members.put(name, plain(value));
    return this;
  }

  Json with(Origin origin) {
    return with("plugin", origin.pluginId().orElse(null)).with("location", origin.location());
  }

  static Json of(PluginInfo plugin, PluginFolder folder) {
    return new Json()
        .with("id", plugin.id())
        .with("version", plugin.version())
        .with("file", folder.sourceOf(plugin.file()).toString())
        .with("state", plugin.state())
        .with("descriptor", plugin.descriptor())
        .with("problems", plugin.problems());
  }

  /** Causes are only named: each is a problem of its own, and a chain can be very long. */
  private static Json of(Problem problem) {
    return heading(problem)
        .with("severity", problem.code().severity())
        .with("import", problem.importSite().orElse(null))
        .with("message", problem.message())
        .with("nearMisses", problem.nearMisses())
        .with("causes", problem.causes().stream().map(Json::heading).toList());
  }

  private static Json heading(Problem problem) {
    Json json = new Json().with("code", problem.code().id()).with("subject", problem.subject());
    return problem.origin().map(json::with).orElse(json);
  }

  private static @Nullable Object plain(@Nullable Object value) {
    if (value instanceof Json json) {
      return json.members;
    } else if (value instanceof Problem problem) {
      return of(problem).members;
    } else if (value instanceof List<?> list) {
      return list.stream().map(Json::plain).toList();
    } else if (value instanceof Map<?, ?> map) {
      Json json = new Json();
      map.forEach((key, entry) -> json.with(key.toString(), entry));
      return json.members;
    } else if (value instanceof Enum<?> constant) {
      return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
    return value instanceof Number number && !Double.isFinite(number.doubleValue())
        ? number.toString()
        : value;
  }

  void printTo(PrintWriter out) {
    new GsonBuilder()
        .setPrettyPrinting()
        .serializeNulls()
        .disableHtmlEscaping()
        .create()
        .toJson(members, out);
    out.println();
  }
}
