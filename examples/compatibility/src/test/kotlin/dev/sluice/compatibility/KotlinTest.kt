package dev.sluice.compatibility

import dev.sluice.Database
import dev.sluice.error.MappingException
import dev.sluice.mapping.HasMany
import dev.sluice.mapping.Table
import dev.sluice.query.Field
import java.io.File
import java.util.UUID
import kotlin.reflect.KProperty1
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.junit.jupiter.api.AfterEach
import org.junit.jupiter.api.Test

inline val <reified T : Any, reified V : Any> KProperty1<T, V?>.field: Field<T, V>
    get() = Field.of(T::class.java, name, V::class.javaObjectType)

data class Album(val id: Long?, val title: String, @HasMany val tracks: List<Track>?)

data class Track(val id: Long?, val albumId: Long?, val name: String, val note: String?, val seconds: Int) {
    val shout by lazy { name.uppercase() }
}

/** All its parameters have defaults, so it has a constructor that checks nothing. */
@Table("track")
data class Defaulted(val id: Long? = null, val name: String = "", val note: String? = "none")

class KotlinTest {
    private val db = Database.connect("r2dbc:h2:mem:///" + UUID.randomUUID())
    private val albums = db.store(Album::class.java, Long::class.java)
    private val tracks = db.store(Track::class.java, Long::class.java)
    private val stored =
        db.schema()
            .create(Album::class.java, Track::class.java)
            .then(albums.insertTree(Album(null, "Live", listOf(Track(null, null, "Intro", null, 7)))))
            .block()!!

    @AfterEach
    fun close() = db.close()

    @Test
    fun dataClassesAreStoredAndQueriedByTheirProperties() {
        val read = tracks.where(Track::name.field.eq("Intro").and(Track::seconds.field.gt(6))).one().block()

        assertThat(read).isEqualTo(Track(1, 1, "Intro", null, 7))
        assertThat(albums.with("tracks").find(1).block()).isEqualTo(stored)
        assertThat(tracks.where(Track::note.field.isNull).count().block()).isOne()
    }

    @Test
    fun aStoredNullNeverLandsInANonNullType() {
        val defaulted = db.store(Defaulted::class.java).query().one()
        assertThat(defaulted.block()).isEqualTo(Defaulted(1, "Intro", null))
        db.sql("update track set name = null").execute().block()

        for (read in listOf(tracks.find(1), defaulted)) {
            assertThatThrownBy { read.block() }
                .isInstanceOf(MappingException::class.java)
                .hasMessageContaining("name is declared non-null")
        }
    }

    @Test
    fun theManualShowsTheseVeryLines() {
        val shown = File("../../docs/mapping.md").readText().substringAfter("```kotlin").substringBefore("```")

        assertThat(shown).contains("KProperty1")
        assertThat(File("src/test/kotlin/dev/sluice/compatibility/KotlinTest.kt").readText()).contains(shown)
    }
}
