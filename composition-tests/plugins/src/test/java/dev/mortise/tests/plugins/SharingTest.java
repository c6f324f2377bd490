package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A library that the plug-in bundles and another loader has too comes whole from one of them. */
class SharingTest extends HostFixture {
  private static final String SERVICE =
      "package api; public interface Service extends java.util.function.Supplier<Object> {}";

  private final List<URLClassLoader> hosts = new ArrayList<>();

  @AfterEach
  void closeHosts() throws IOException {
    for (URLClassLoader host : hosts) {
      host.close();
    }
  }

  /** Returns a library whose classes say whose copy they are. */
  private static PluginJar library(String copy) {
    return PluginJar.ofSource(
        "package lib.tree; public class Node { public String toString() { return \""
            + copy
            + "\"; } }",
        "package lib.text; public class Marks { public static String copy() { return \""
            + copy
            + "\"; } }");
  }

  private static PluginJar plugin(String expression, PluginJar host) {
    return Jars.of(
            "@Export(api.Service.class) public class Part implements api.Service { public Object get() { return "
                + expression
                + "; } }")
        .compiledAgainst(host);
  }

  private static PluginJar shaded(PluginJar jar, PluginJar library) {
    Jars.renamed(library, name -> name).forEach(jar::resource);
    return jar;
  }

  private DirectoryCatalog.Builder hostOf(PluginJar... jars) throws IOException {
    URL[] urls = new URL[jars.length];
    for (int i = 0; i < jars.length; i++) {
      urls[i] =
          jars[i].writeTo(temp.resolve("host" + hosts.size() + "-" + i + ".jar")).toUri().toURL();
    }
    hosts.add(new URLClassLoader(urls, getClass().getClassLoader()));
    return builder().hostLoader(hosts.get(hosts.size() - 1));
  }

  private String answer() throws ClassNotFoundException {
    Class<?> service = hosts.get(hosts.size() - 1).loadClass("api.Service");
    return String.valueOf(((Supplier<?>) container.live(service).proxy()).get());
  }

  @ParameterizedTest
  @CsvSource({"false,false", "false,true", "true,false", "true,true"})
  void aLibraryInAContractComesWholeFromTheHostAndNoOtherDoes(
      boolean hostShaded, boolean pluginShaded) throws Exception {
    Function<String, PluginJar> other =
        copy ->
            PluginJar.ofSource(
                "package other; public class Other { public static String copy() { return \""
                    + copy
                    + "\"; } }");
    PluginJar api =
        PluginJar.ofSource(
                SERVICE.replace("{}", "{ default lib.tree.Node node() { return null; } }"))
            .compiledAgainst(library("host"));
    PluginJar jar =
        plugin("lib.text.Marks.copy() + \" \" + other.Other.copy()", api)
            .compiledAgainst(library("own"))
            .compiledAgainst(other.apply("own"));
    put(
        "p.jar",
        pluginShaded
            ? shaded(shaded(jar, library("own")), other.apply("own"))
            : jar.resource("lib/a.jar", library("own").toBytes())
                .resource("lib/b.jar", other.apply("own").toBytes()));
    start(
        hostShaded
            ? hostOf(shaded(shaded(api, library("host")), other.apply("host")))
            : hostOf(api, library("host"), other.apply("host")));

    assertThat(answer()).isEqualTo("host own");
    assertThat(problems()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      kotlin.coroutines.intrinsics.IntrinsicsKt.getCOROUTINE_SUSPENDED().getClass().getClassLoader() != getClass().getClassLoader()
      kotlin.jvm.JvmClassMappingKt.getKotlinClass(kotlin.Pair.class).isData()
      kotlin.jvm.internal.Reflection.getOrCreateKotlinClass(kotlin.Pair.class).getMembers().size() > 2
      new kotlin.jvm.internal.PropertyReference1Impl(kotlin.Pair.class, "first", "getFirst()Ljava/lang/Object;", 0).get(new kotlin.Pair<>(true, 0))
      """)
  void theKotlinRuntimeIsNotSplitAndFindsThePluginsReflection(String expression) throws Exception {
    Path reflection = Jars.library("kotlin-reflect").toFile().listFiles()[0].toPath();
    Path kotlin =
        Jars.library("kotlin")
            .toFile()
            .listFiles((parent, name) -> name.endsWith(".jar"))[0]
            .toPath();
    PluginJar api =
        PluginJar.ofSource(
                SERVICE.replace(
                    "{}", "{ default void fetch(kotlin.coroutines.Continuation<String> next) {} }"))
            .library(kotlin);
    put("p.jar", plugin(expression, api).library(kotlin).library(reflection));
    hosts.add(
        new URLClassLoader(
            new URL[] {
              api.writeTo(temp.resolve("api.jar")).toUri().toURL(), kotlin.toUri().toURL()
            },
            getClass().getClassLoader()));
    start(builder().hostLoader(hosts.get(0)));

    assertThat(answer()).isEqualTo("true");
    assertThat(problems()).isEmpty();
  }

  private static PluginJar helpers(String packageName) {
    return PluginJar.ofSource(
            SERVICE,
            "package "
                + packageName
                + "; import lib.tree.Node; public class Helper {"
                + " public static Node kept = new Node();"
                + " public static String print(Node node) { return node.toString(); }"
                + " public static java.util.List<Node> all() { return java.util.List.of(kept); }"
                + " public static String plain() { return \"plain\"; }"
                + " public interface Printer { String print(Node node); } public static String with(Printer printer) { return printer.print(kept); }"
                + " protected Node make() { return null; } public String show() { return make().toString(); } }")
        .compiledAgainst(library("host"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          api   | api.Helper.print(new lib.tree.Node())                                                   | host
          tools | tools.Helper.print(new lib.tree.Node()) + lib.text.Marks.copy()                         | hosthost
          tools | List.of(new lib.tree.Node(), tools.Helper.kept)                                         | [host, host]
          tools | tools.Helper.all().stream().map((lib.tree.Node node) -> node.toString()).toList()       | [host]
          tools | new tools.Helper() { protected lib.tree.Node make() { return new lib.tree.Node(); } }.show() | host
          tools | tools.Helper.with(node -> "" + lib.text.Marks.copy())                                   | host
          tools | tools.Helper.with(Objects::toString)                                                    | host
          tools | new tools.Helper() { String one() { return print(new lib.tree.Node()); } }.one()        | host
          tools | new tools.Helper() {}.plain() + new lib.tree.Node()                                     | plainown
          api   | api.Helper.plain() + new lib.tree.Node()                                                | plainown
          """)
  void aLibraryIsSharedJustWhenItPassesThroughAMemberThatThePluginUses(
      String packageName, String expression, String expected) throws Exception {
    PluginJar host = helpers(packageName);
    put(
        "p.jar",
        plugin(expression, host)
            .compiledAgainst(library("own"))
            .resource("lib/a.jar", library("own").toBytes()));
    start(hostOf(host, library("host")));

    assertThat(answer()).isEqualTo(expected);
    assertThat(problems()).isEmpty();
  }

  @Test
  void theAnswerIsTheSameAfterManyClassesWereLoaded() throws Exception {
    PluginJar host = helpers("tools");
    String many =
        IntStream.range(0, 30).mapToObj(i -> "new Object() {}").collect(Collectors.joining(", "));
    put(
        "p.jar",
        plugin("List.of(" + many + ").size() + tools.Helper.print(new lib.tree.Node())", host)
            .compiledAgainst(library("own"))
            .resource("lib/a.jar", library("own").toBytes()));
    start(hostOf(host, library("host")));

    assertThat(answer()).isEqualTo("30host");
  }

  @Test
  void theCodeOfAnOwnCopyCountsThoughTheHostHasOneToo() throws Exception {
    PluginJar host = helpers("tools");
    PluginJar common =
        PluginJar.ofSource(
                "package common; public class Shortcuts { public static String print() { return tools.Helper.print(new lib.tree.Node()); } }")
            .compiledAgainst(host)
            .compiledAgainst(library("own"));
    put(
        "p.jar",
        plugin("common.Shortcuts.print()", host)
            .compiledAgainst(common)
            .resource("lib/a.jar", library("own").toBytes())
            .resource("lib/b.jar", common.toBytes()));
    start(hostOf(host, library("host"), common));

    assertThat(answer()).isEqualTo("host");
    assertThat(problems()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 30})
  void aPackageWithPartsStaysOwnHoweverManyClassesCameBefore(int before) throws Exception {
    String twin = "package plug; public class Twin { public String toString() { return \"%s\"; } }";
    PluginJar host =
        PluginJar.ofSource(
            SERVICE,
            twin.formatted("host"),
            "package tools; public class Helper { public static void take(plug.Twin twin) {} }");
    String many =
        IntStream.range(0, before)
            .mapToObj(i -> "new Object() {}")
            .collect(Collectors.joining(", "));
    put(
        "p.jar",
        plugin("List.of(" + many + ").size() + \" \" + new Twin()", host)
            .source(twin.formatted("own"))
            .source("package plug; class Later { void run() { tools.Helper.take(new Twin()); } }"));
    start(hostOf(host));

    assertThat(answer()).isEqualTo(before + " own");
    assertThat(problems())
        .contains("[library-conflict] tools.Helper.take needs the plug.Twin of the host");
  }

  @Test
  void aPackagePrivateClassOfTheHostDoesNotDisplaceAPublicOne() throws Exception {
    String names = "package api; %s class Names { public static String name() { return \"%s\"; } }";
    put(
        "p.jar",
        plugin("api.Names.name()", PluginJar.ofSource(SERVICE))
            .source(names.formatted("public", "own")));
    start(hostOf(PluginJar.ofSource(SERVICE, names.formatted("", "host"))));

    assertThat(answer()).isEqualTo("own");
  }

  @Test
  void aLibraryThatPassesThroughADependencysHelperIsTheDependencys() throws Exception {
    PluginJar host = PluginJar.ofSource(SERVICE);
    PluginJar base = PluginJar.ofSource();
    Jars.renamed(helpers("tools"), name -> name)
        .forEach(
            (name, bytes) -> base.resource(name.startsWith("tools/") ? name : "unused", bytes));
    put("base.jar", base.resource("lib/a.jar", library("base").toBytes()));
    put(
        "p.jar",
        plugin("tools.Helper.print(new lib.tree.Node()) + lib.text.Marks.copy()", helpers("tools"))
            .compiledAgainst(library("own"))
            .resource("lib/a.jar", library("own").toBytes())
            .manifest("Plugin-Dependencies", "base"));
    start(hostOf(host));

    assertThat(answer()).isEqualTo("basebase");
    assertThat(problems()).isEmpty();
  }

  @Test
  void aPackagePrivateClassOfTheHostDoesNotDisplaceThePluginsOwn() throws Exception {
    String settings =
        "package api; class Settings { public static class Inner { static String name() { return \"%s\"; } } static String name() { return Inner.name(); } }";
    PluginJar host = PluginJar.ofSource(SERVICE, settings.formatted("host"));
    put(
        "p.jar",
        Jars.in(
                "api",
                "@Export(Service.class) public class Part implements Service { public Object get() { return Settings.name(); } }")
            .source(settings.formatted("own"))
            .compiledAgainst(PluginJar.ofSource(SERVICE)));
    start(hostOf(host));

    assertThat(answer()).isEqualTo("own");
    assertThat(problems()).isEmpty();
  }

  @Test
  void aPackagePrivateClassOfASharedLibraryIsTheHostsWhenItIsLoadedByName() throws Exception {
    PluginJar library = library("any").source("package lib.tree; class Leaf extends Node {}");
    PluginJar host = PluginJar.ofSource(SERVICE);
    put(
        "p.jar",
        plugin("getClass().getClassLoader()", host).resource("lib/a.jar", library.toBytes()));
    start(hostOf(host, library).share("lib.tree"));
    ClassLoader loader =
        container.get(hosts.get(0).loadClass("api.Service")).getClass().getClassLoader();

    assertThat(loader.loadClass("lib.tree.Leaf").getClassLoader()).isSameAs(hosts.get(0));
    assertThat(loader.loadClass("lib.text.Marks").getClassLoader()).isSameAs(hosts.get(0));
  }

  @Test
  void aMethodThatTheSharedVersionLacksIsReportedBeforeItIsCalled() throws Exception {
    PluginJar newer =
        PluginJar.ofSource(
            "package lib.tree; public class Node { public Node grow() { return this; } }");
    PluginJar host = helpers("tools");
    put(
        "p.jar",
        plugin("tools.Helper.print(new lib.tree.Node().grow())", host)
            .compiledAgainst(newer)
            .resource("lib/a.jar", newer.toBytes()));
    start(hostOf(host, library("host")));

    assertThat(problems())
        .startsWith(
            "p.jar\n  [library-conflict] It bundles lib.tree.Node but must use the one of the host, where grow is missing");
    assertThatThrownBy(this::answer).isInstanceOf(NoSuchMethodError.class);
  }

  @Test
  void aHiddenTypeInAUsedMemberIsReportedBeforeItIsCalled() throws Exception {
    PluginJar host = helpers("tools");
    put(
        "p.jar",
        plugin("tools.Helper.print(new lib.tree.Node())", host)
            .compiledAgainst(library("own"))
            .resource("lib/a.jar", library("own").toBytes()));
    start(hostOf(host, library("host")).isolate("lib"));

    assertThat(problems())
        .startsWith(
            "p.jar\n  [library-conflict] tools.Helper.print needs the lib.tree.Node of the host, which isolate(...) hides.");
    assertThatThrownBy(this::answer).isInstanceOf(LinkageError.class);
  }

  @Test
  void serviceLoaderPassesOverTheProvidersThatTheHostHides() throws Exception {
    String provider = "package %s; public class Job implements Runnable { public void run() {} }";
    PluginJar host =
        PluginJar.ofSource(SERVICE, provider.formatted("hidden"), provider.formatted("shown"))
            .resource("META-INF/services/java.lang.Runnable", "hidden.Job # first\nshown.Job");
    put(
        "p.jar",
        plugin(
                "ServiceLoader.load(Runnable.class).stream().map(each -> each.type().getName()).toList()",
                host)
            .source(provider.formatted("own"))
            .resource("META-INF/services/java.lang.Runnable", "own.Job"));
    start(hostOf(host).isolate("hidden"));

    assertThat(answer()).isEqualTo("[own.Job, shown.Job]");
  }
}
