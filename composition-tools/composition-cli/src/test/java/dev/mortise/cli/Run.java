package dev.mortise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.Strictness;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;

/** One call of the command line, in this JVM. */
record Run(int code, String out, String err) {
  static Run of(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Stream.of(arguments).map(Object::toString).toArray(String[]::new);
    int code = Mortise.run(new PrintWriter(out), new PrintWriter(err), words);
    return new Run(code, out.toString().replace("\r\n", "\n"), err.toString());
  }

  /** Asserts the exit code, and returns the output. */
  String exiting(int expected) {
    assertThat(code).as("%s%s", out, err).isEqualTo(expected);
    return out;
  }

  /** Returns the JSON value at a path such as {@code plugins.0.id}, as compact text. */
  String json(String path) {
    JsonElement value =
        new GsonBuilder()
            .setStrictness(Strictness.STRICT)
            .create()
            .fromJson(out, JsonElement.class);
    for (String step : path.split("\\.", -1)) {
      value =
          value.isJsonArray()
              ? value.getAsJsonArray().get(Integer.parseInt(step))
              : value.getAsJsonObject().get(step);
    }
    return value.isJsonPrimitive() ? value.getAsString() : value.toString();
  }
}
