package suspending

import dev.mortise.*
import dev.mortise.catalog.AggregateCatalog
import dev.mortise.catalog.TypeCatalog
import dev.mortise.container.CompositionContainer
import java.io.IOException
import java.util.concurrent.CopyOnWriteArrayList
import java.util.function.Function
import kotlin.coroutines.resume
import kotlin.coroutines.Continuation
import kotlinx.coroutines.*
import org.awaitility.Awaitility.await

interface Store {
    suspend fun load(): String

    fun save()

    suspend fun pause()
}

private val events = CopyOnWriteArrayList<String>()

@Volatile private var waiting: Continuation<String>? = null

/** It only passes its continuation on, and so has no frame of its own to be dispatched by. */
abstract class Slow : Store, AutoCloseable {
    override suspend fun load(): String = suspendCancellableCoroutine { waiting = it }

    override suspend fun pause() = yield()

    override fun save() = throw IOException("disk")

    override fun close() { events += "closed" }
}

@Export(Store::class) class Plain : Slow()

@Export(Store::class) @ScopePerCall("call") class PerCall : Slow()

@Intercepts(Store::class) class Audit : Interceptor, AutoCloseable {
    override fun intercept(call: Invocation): Any? = call.proceed()

    override fun close() { events += "closed" }
}

@Decorates(Store::class) class Cache(inner: Store) : Store by inner, AutoCloseable {
    override fun close() { events += "closed" }
}

/** Removes a part while a call of it is suspended, and returns what happens in which order. */
class Scenario : Function<String, List<String>> {
    override fun apply(name: String): List<String> {
        events.clear()
        val leaving = TypeCatalog.of(Class.forName("suspending." + name.removeSuffix(" cancelled")))
        val catalog = AggregateCatalog.of(leaving)
        if (name == "Audit" || name == "Cache") catalog.add(TypeCatalog.of(Plain::class.java))
        CompositionContainer.of(catalog).use { container ->
            val store = if (name.startsWith("Plain")) container.live(Store::class.java).proxy() else container.get(Store::class.java)
            runBlocking {
                val other = launch {}
                store.pause()
                check(other.isCompleted) { "did not yield" }
                if (name == "PerCall") {
                    await().until { events.remove("closed") }
                }
                val caller = Thread.currentThread()
                val call = async(start = CoroutineStart.UNDISPATCHED) { store.load() + " " + (Thread.currentThread() === caller) }
                if (name != "PerCall") catalog.remove(leaving)
                events += "suspended"
                if (name.endsWith("cancelled")) {
                    call.cancelAndJoin()
                } else {
                    Thread { waiting!!.resume("loaded") }.apply { start() }.join()
                    check(call.await() == "loaded true") { "resumed on another thread" }
                }
            }
            await().until { "closed" in events }
            val seen = events.toList()
            if (!name.startsWith("Plain")) check(runCatching { store.save() }.exceptionOrNull() is IOException)
            return seen
        }
    }
}
