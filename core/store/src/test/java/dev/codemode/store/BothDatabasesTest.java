package dev.codemode.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource
@Tag("slow")
class BothDatabasesTest {
    private static final String INSERT = "insert into sessions values (?, 0, 0)";

    private final Engine engine;
    private Database one;
    private Database other;

    BothDatabasesTest(Engine engine) {
        this.engine = engine;
    }

    @BeforeEach
    void open(@TempDir Path folder) {
        Supplier<Database> source = engine.create(folder);
        one = source.get();
        other = source.get();
    }

    @AfterEach
    void close() {
        Stream.of(one, other).filter(Objects::nonNull).forEach(Database::close);
    }

    @Test
    void aFailedTransactionLeavesNothingAndTheNextOneWorks() {
        assertThatThrownBy(() -> one.write(sql -> sql.update(INSERT, "a") + sql.update(INSERT, "a")))
                .isInstanceOf(StoreException.class);
        one.writeDurably(sql -> sql.update(INSERT, "b"));
        assertThat(names(other)).containsExactly("b");
    }

    @Test
    void anyTextComesBackAsItWentInEvenFromAnInterruptedThread() throws InterruptedException {
        List<String> texts = List.of("a\0b", "\uFFFF0", "\uFFFF\0\uFFFF1", "größe 世界 😀", "'; drop table sessions; --");
        Thread.startVirtualThread(() -> {
                    Thread.currentThread().interrupt();
                    one.change(sql -> texts.forEach(text -> sql.update(INSERT, text)));
                })
                .join();
        assertThat(names(other)).containsExactlyInAnyOrderElementsOf(texts);
    }

    @Test
    void writersThatStartTogetherTakeTurns() {
        try (ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
            for (int i = 0; i < 40; i++) {
                Database database = i % 2 == 0 ? one : other;
                threads.execute(() ->
                        database.write(sql -> sql.update(INSERT, "n" + sql.number("select count(*) from sessions"))));
            }
        }
        assertThat(names(one)).hasSize(40);
    }

    @Test
    void queuedStatementsKeepTheirOrderHoweverManyAndFailTogether() {
        List<Long> count = one.commit(sql -> {
            IntStream.range(0, 200).forEach(n -> sql.queue(INSERT, "n" + n));
            sql.queue("delete from sessions where name <> 'n7'");
            assertThat(sql.update("update sessions set size = 1")).isOne();
            sql.queue(INSERT, "last");
            return sql.listAfterCommit("select count(*) from sessions", row -> row.getLong(1));
        });
        assertThat(count).containsExactly(2L);
        assertThatThrownBy(() -> one.send(sql -> Stream.of("new", "n7").forEach(name -> sql.queue(INSERT, name))))
                .isInstanceOf(StoreException.class);
        assertThat(names(one)).containsExactlyInAnyOrder("n7", "last");
    }

    @Test
    void writersThatLockOneSubjectTakeTurns() {
        try (ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
            for (int i = 0; i < 40; i++) {
                Database database = i % 2 == 0 ? one : other;
                threads.execute(() -> database.send(sql -> {
                    sql.lock("counting");
                    sql.queue(INSERT, "n" + sql.number("select count(*) from sessions"));
                }));
            }
        }
        assertThat(names(one)).hasSize(40);
    }

    @Test
    void anOpenTransactionHoldsUpNoOtherOnPostgres() {
        one.change(sql -> {
            sql.update(INSERT, "outer");
            if (one.isNetworked()) {
                other.send(inner -> inner.queue(INSERT, "inner"));
            }
        });
        assertThat(names(one)).hasSize(one.isNetworked() ? 2 : 1);
    }

    @Test
    void locksThatAreAskedForTogetherHaveOneHolderEach() {
        List<Locks.Held> held = IntStream.range(0, 200)
                .parallel()
                .mapToObj(n -> (n % 2 == 0 ? one : other).locks().tryLock("lock " + n / 4))
                .flatMap(Optional::stream)
                .toList();
        assertThat(held).hasSize(50);
        held.parallelStream().forEach(Locks.Held::close);
        assertThat(IntStream.range(0, 50)).noneMatch(n -> other.locks().isHeld("lock " + n));
    }

    @Test
    void aLockHasOneHolder() {
        try (Locks.Held _ = one.locks().tryLock("a").orElseThrow()) {
            assertThat(List.of(
                            one.locks().isHeld("a"),
                            other.locks().isHeld("a"),
                            other.locks().isHeld("b")))
                    .containsExactly(true, true, false);
        }
        assertThat(other.locks().isHeld("a")).isFalse();
    }

    @Test
    void alarmsArePartOfTheirTransactionAndRingByPriority() {
        Instant past = Instant.ofEpochMilli(System.currentTimeMillis() - 1000);
        assertThatThrownBy(() -> one.change(sql -> {
                    Alarms.set(sql, new Alarms.Alarm("test", "never", past, 99));
                    throw new IllegalStateException("undone");
                }))
                .hasMessage("undone");
        one.change(sql -> Stream.of(1, 3, 2, 3)
                .forEach(priority -> Alarms.set(sql, new Alarms.Alarm("test", "p" + priority, past, priority))));
        assertThat(other.<Optional<Instant>>read(sql -> Alarms.timeOf(sql, "test", "p1")))
                .contains(past);
        List<String> rung = new CopyOnWriteArrayList<>();
        Alarms.Handler handler = (id, time) -> {
            rung.add(id);
            return Optional.of(time).filter(_ -> rung.size() == 3);
        };
        try (Alarms _ = new Alarms(other, "node", Map.of("test", handler), 1)) {
            await().until(() -> one.read(sql -> sql.number("select count(*) from scheduled_tasks")) == 0);
        }
        assertThat(rung).containsExactly("p3", "p2", "p1", "p1");
    }

    private static List<String> names(Database database) {
        return database.read(sql -> sql.list("select name from sessions", row -> row.getString(1)));
    }
}
