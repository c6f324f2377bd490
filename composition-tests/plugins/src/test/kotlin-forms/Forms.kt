package forms

import dev.mortise.*
import dev.mortise.container.CompositionContainer
import jakarta.inject.Inject
import jakarta.inject.Named
import java.time.Clock
import java.util.function.Consumer
import kotlin.time.Duration
import kotlin.time.Duration.Companion.seconds
import org.assertj.core.api.Assertions.assertThat

/** Is given a container of the parts that are nested in it, and of [Given]. */
abstract class Trial(private val problems: List<String> = listOf(), private val body: CompositionContainer.() -> Unit) :
    Consumer<CompositionContainer> {
    override fun accept(container: CompositionContainer) {
        container.body()
        val found = container.report().problems().filter { it.code().id() != "no-exports" }.map { it.message() }
        assertThat(found).hasSameSizeAs(problems)
        problems.forEach { expected -> assertThat(found).anyMatch { expected in it } }
    }
}

inline fun <reified T : Any> CompositionContainer.the(): T = get(T::class.java)

fun CompositionContainer.text(name: String): String = get(String::class.java, name)

infix fun Any?.shouldBe(expected: Any?) {
    assertThat(this).isEqualTo(expected)
}

class Given {
    @Export val clock: Clock = Clock.systemUTC()
    @Export(name = "title") val title = "T"
}

val utc: Clock = Clock.systemUTC()

class ConstructorProperties : Trial(body = {
    the<Vals>().run { listOf(title, named, clocks, again, onField) } shouldBe listOf("T", "T", listOf(utc), "T", "T")
    the<Data>() shouldBe Data("T")
}) {
    @Export class Vals(
        @Import(name = "title") val title: String,
        @Named("title") val named: String,
        @ImportMany val clocks: List<Clock>,
        @Import(name = "title") var again: String,
        @field:Import(name = "title") val onField: String,
    )

    @Export data class Data(@Import(name = "title") val title: String)
}

class Properties : Trial(body = {
    the<Part>().run { listOf(title, clock, absent, kept, bySetter) } shouldBe listOf("T", utc, null, 7L, null)
    text("word") shouldBe "w"
}) {
    @Export class Part {
        @Inject @Named("title") lateinit var title: String
        @Import var clock: Clock? = null
        @Import var absent: Runnable? = null
        @Import var kept: Long? = 7
        @set:Import var bySetter: Runnable? = Runnable {}
        @Export @Named("word") val word = "w"
    }
}

class OptionalParameters : Trial(body = {
    the<Present>().clock shouldBe utc
    the<Marked>().clock shouldBe utc
    the<Absent>().run { listOf(task, later, tries, rate) } shouldBe listOf(null, null, 3, 0.5)
    the<Overloaded>().run { title to tries } shouldBe ("T" to 2)
    the<Timed>().run { title to limit } shouldBe ("T" to 5.seconds)
    the<Odd>().run { shape to task.isPresent } shouldBe (null to true)
    the<Primary>().clock shouldBe utc
    text("made") shouldBe "Z null 4"
    repeat(2_100) { the<Fresh>().tries shouldBe 3 }
}) {
    @Export class Present(val clock: Clock? = null)

    @Export class Marked @Inject constructor(val clock: Clock? = null)

    @Export class Absent(val task: Runnable?, val later: Lazy<Runnable>?, val tries: Int = 3, val rate: Double = 0.5)

    @Export class Overloaded @JvmOverloads constructor(@Import(name = "title") val title: String, val tries: Int = 2)

    @Export class Timed(@Import(name = "title") val title: String, val limit: Duration = 5.seconds)

    @Export class Odd(val shape: Lazy<java.util.Optional<Clock>>? = null, val task: java.util.Optional<Runnable> = java.util.Optional.of(Runnable {}))

    @Export class Primary(val clock: Clock) {
        constructor(offset: java.time.Duration) : this(Clock.offset(utc, offset))
    }

    @Export @NonShared class Fresh(val clock: Clock, val tries: Int = 3)

    class Maker {
        @Export(name = "made") @JvmOverloads fun make(clock: Clock?, task: Runnable?, size: Int = 4) = "${clock?.zone} $task $size"
    }
}

class ADefaultBreaksACycle : Trial(body = {
    the<Link>().next shouldBe null
    the<Child>().parent.child shouldBe null
}) {
    @Export class Link(val next: Link? = null)

    @Export class Parent(val child: Child? = null)

    @Export class Child(val parent: Parent)
}

class Objects : Trial(listOf("a Kotlin object has one instance"), {
    assertThat(the<One>()).isSameAs(One)
    listOf(One.clock, One.title, text("static"), text("field")) shouldBe listOf(utc, "T", "Z 1", "f")
    the<Maker>().ones.create().use { assertThat(it.get()).isSameAs(One) }
    One.closed shouldBe false
    assertThat(the<Each>()).isSameAs(Each)
}) {
    @Export object One : AutoCloseable {
        @Import lateinit var clock: Clock
        @Export(name = "field") val field = "f"
        var title = ""
        var closed = false

        @JvmStatic @Inject fun entitle(@Named("title") given: String) { title = given }

        @JvmStatic @Export(name = "static") fun zone(size: Int = 1) = "${clock.zone} $size"

        override fun close() { closed = true }
    }

    @Export class Maker(val ones: ExportFactory<One>)

    @Export @NonShared object Each
}

class Companions : Trial(body = {
    assertThat(the<Outer.Factory>()).isSameAs(Outer)
    listOf(text("plain"), text("static"), text("field"), text("private"), text("interface")) shouldBe listOf("T", "Z 2", "f", "p", "i")
    the<Outer>().javaClass shouldBe Outer::class.java
}) {
    @Export class Outer {
        @Export companion object Factory {
            @Inject @Named("title") lateinit var title: String
            @Export @Named("field") val field = "f"

            @Export(name = "plain") fun plain() = title

            @JvmStatic @Export(name = "static") fun zone(clock: Clock, size: Int = 2) = "${clock.zone} $size"
        }
    }

    class Secret {
        private companion object {
            @Export(name = "private") fun text() = "p"
        }
    }

    interface Face {
        companion object {
            @Export(name = "interface") val text = "i"
        }
    }
}

class RepeatedMetadata : Trial(body = {
    getExports(Page::class.java)[0].metadata().asMap() shouldBe mapOf("verb" to listOf("POST", "GET"), "path" to listOf("/a", "/b"))
}) {
    @MetadataAnnotation @Repeatable annotation class Route(val verb: String, val path: String)

    @Export @Route("POST", "/a") @Route("GET", "/b") class Page
}

class WhatHasNoEffect : Trial(listOf("@Named on field word has no effect", "needs exactly one Lazy<? extends Clock>"), {
    assertThat(whyNot(Contract.of(Late::class.java)).get().toString()).contains("dev.mortise.Lazy")
}) {
    @Export class Part {
        @Named("title") var word = ""
    }

    @Export class Late(val clock: kotlin.Lazy<Clock>)
}
