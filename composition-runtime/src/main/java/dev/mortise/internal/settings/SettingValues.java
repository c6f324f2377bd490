package dev.mortise.internal.settings;

import dev.mortise.internal.model.TypeRef;
import dev.mortise.internal.values.Converters;
import dev.mortise.internal.values.Hints;
import dev.mortise.internal.values.Mistake;
import dev.mortise.internal.values.Placeholders;
import dev.mortise.internal.values.Text;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A plug-in's settings at one moment: several texts, each over the one before. Immutable. */
public final class SettingValues {
  private static final Converters CONVERTERS = new Converters(Map.of());

  private final Map<String, SettingsText.Setting> settings = new LinkedHashMap<>();
  private final SettingsText defaults;
  private final List<SettingsText> texts;
  private final Origin file;
  private final Placeholders placeholders = Placeholders.forValues();

  /**
   * Joins some texts.
   *
   * @param texts the plug-in's own first
   * @param file where a user should give a setting that is missing
   */
  public SettingValues(List<SettingsText> texts, String file) {
    this.defaults = texts.get(0);
    this.texts = texts;
    this.file = Origin.of(file);
    for (SettingsText text : texts) {
      settings.putAll(text.settings);
    }
    // The defaults are no secret, as anyone who has the jar has them.
    for (SettingsText text : texts.subList(1, texts.size())) {
      text.settings.values().forEach(setting -> placeholders.hide(setting.value()));
    }
  }

  /** Returns why no type can be read from these. */
  public List<Problem> errors() {
    return texts.stream().flatMap(text -> text.errors.stream()).toList();
  }

  /** Returns each key with the place that gives its value. */
  public Map<String, String> places() {
    Map<String, String> places = new TreeMap<>();
    settings.values().forEach(setting -> places.put(setting.key(), setting.origin().toString()));
    return places;
  }

  /** Returns whether a type reads the same from other values. */
  public boolean agreeOn(SettingsType type, SettingValues other) {
    if (type.takesAll()) {
      return asText().equals(other.asText());
    }
    return type.keys.stream().allMatch(key -> Objects.equals(textOf(key), other.textOf(key)));
  }

  /** Placeholders stay, as the reader may know more names than the JVM does. */
  private Map<String, Object> asText() {
    Map<String, Object> values = new HashMap<>();
    for (SettingsText.Setting setting : settings.values()) {
      values.put(setting.key(), setting.value());
    }
    return values;
  }

  private @Nullable String textOf(SettingsType.Key key) {
    SettingsText.Setting setting = settings.get(SettingsText.canonical(key.name()));
    return setting == null ? null : setting.value();
  }

  /** Returns the values of a type by name, and adds a problem for each that is missing or unfit. */
  public Map<String, Object> convert(SettingsType type, List<Problem> problems) {
    problems.addAll(errors());
    Map<String, Object> values = type.takesAll() ? asText() : new HashMap<>();
    for (SettingsType.Key key : errors().isEmpty() ? type.keys : List.<SettingsType.Key>of()) {
      SettingsText.Setting setting = settings.get(SettingsText.canonical(key.name()));
      if (key.isOptional() && (setting == null ? !key.hasDefault() : setting.value().isEmpty())) {
        values.put(key.name(), Optional.empty());
      } else if (setting != null) {
        try {
          values.put(key.name(), convert(setting, key));
        } catch (Mistake mistake) {
          problems.add(
              setting.problem(ProblemCode.INVALID_SETTING, String.valueOf(mistake.getMessage())));
        }
      } else if (!key.hasDefault()) {
        problems.add(missing(key, type));
      }
    }
    return values;
  }

  private Object convert(SettingsText.Setting setting, SettingsType.Key key) {
    TypeRef type = key.isOptional() ? Converters.elementOf(key.type()) : key.type();
    TypeRef single = Converters.isMany(type) ? Converters.elementOf(type) : type;
    if (!CONVERTERS.knows(single.load())) {
      throw new Mistake("No setting can be of the type " + single + ".");
    }
    Text text = new Text(placeholders.fill(setting.value()).value(), setting.key(), true);
    Object value = CONVERTERS.convert(text, type);
    return key.isOptional() ? Optional.of(value) : value;
  }

  private Problem missing(SettingsType.Key key, SettingsType type) {
    List<String> others = new ArrayList<>();
    settings.values().forEach(setting -> others.add(setting.key()));
    type.keys.forEach(known -> others.remove(known.name()));
    String near = Hints.closest(key.name(), others);
    return Problem.builder(
            ProblemCode.INVALID_SETTING,
            key.name(),
            type.type.getSimpleName()
                + " needs this setting, and nothing gives it. Add it here, or to the plug-in's "
                + SettingsText.OWN_FILE
                + "."
                + (near == null ? "" : " Is \"" + near + "\" meant to?"))
        .origin(file)
        .build();
  }

  /** Returns the lines that have no effect, as far as the types that were read so far tell. */
  public List<Problem> unused(Collection<SettingsType> read) {
    // A key that the plug-in itself lists may belong to a type that it has yet to read.
    Map<String, String> known = new HashMap<>();
    defaults.settings.forEach((canonical, setting) -> known.put(canonical, setting.key()));
    boolean canTell = !read.isEmpty();
    for (SettingsType type : read) {
      type.keys.forEach(key -> known.put(SettingsText.canonical(key.name()), key.name()));
      type.asked.forEach(key -> known.put(SettingsText.canonical(key), key));
      canTell &= !type.takesAll() || !type.asked.isEmpty();
    }
    boolean judged = canTell;
    boolean listable = read.stream().noneMatch(SettingsType::takesAll);
    List<Problem> unused = new ArrayList<>();
    texts.forEach(text -> unused.addAll(text.warnings));
    settings.forEach(
        (canonical, setting) -> {
          if (judged && !known.containsKey(canonical)) {
            unused.add(
                setting.problem(
                    ProblemCode.UNUSED_SETTING,
                    "The plug-in has read no such setting."
                        + (listable
                            ? Hints.nearestOrAll(setting.key(), known.values())
                            : Hints.nearest(setting.key(), known.values()))));
          }
        });
    return unused;
  }
}
