/** Running a part's code: its constructor, members and callbacks, under its own loader. Not API. */
@NullMarked
package dev.mortise.internal.invoke;

import org.jspecify.annotations.NullMarked;
