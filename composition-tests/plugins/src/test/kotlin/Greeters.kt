package com.acme.kotlin

import com.acme.api.Greeter
import dev.mortise.Export
import dev.mortise.Import
import dev.mortise.ImportMany
import dev.mortise.ImportingConstructor

interface Word {
    val text: String
}

@Export(Word::class, priority = 1)
class Hello : Word {
    override val text = "hello"
}

@Export(Word::class)
class World : Word {
    override val text by lazy { "world" }
}

@Export
class Punctuation {
    val mark = "!"
}

data class Sentence(val words: List<String>)

@Export(Greeter::class)
class KotlinGreeter @ImportingConstructor constructor(@param:ImportMany private val words: List<Word>) : Greeter {
    @field:Import
    private lateinit var punctuation: Punctuation

    override fun greet() = Sentence(words.map { it.text }).words.joinToString(" ") + punctuation.mark
}
