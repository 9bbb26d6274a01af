package dev.codemode.sandbox;

import static dev.codemode.sandbox.Scripts.result;
import static dev.codemode.sandbox.Scripts.script;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The built-ins that are replaced for speed give what the engine's own code gives. A run's random numbers are seeded. */
class BuiltInsTest {
    private static final String HELPERS = """
            const pick = list => list[Math.floor(Math.random() * list.length)]
            const some = (most, make) => Array.from({length: Math.floor(Math.random() * (most + 1))}, make)
            const text = (units, most = 5) => some(most, () => pick(units)).join('')
            const outcome = work => { try { return work() } catch { return 'threw' } }
            const odd = () => text(['a', '"', '\\\\', '\\n', '\\x01', 'é', '😀', '\\ud800', '\\u2028'])
            const scalar = () => pick([0, -0, 7, 2 ** 31, 1.5, 1e21, 1e-7, NaN, null, undefined, true, 10n ** 20n, odd()])
            const tree = depth => depth === 0 ? scalar() : pick([
              scalar,
              () => some(4, () => tree(depth - 1)),
              () => Object.fromEntries(some(4, () => [pick(['a', 'b', '2', '1', 'é"', '__proto__']), tree(depth - 1)])),
            ])()
            const differences = []
            const same = (ours, engines, ...input) => { if (!Object.is(ours, engines)) differences.push([ours, engines, input]) }
            """;

    @ParameterizedTest
    @ValueSource(strings = {"""
        const units = ['a', 'A', 'ä', 'a\\u0308', 'z', 'ß', 'ss', '1', '10', ' ', '-', '世', 'q\\u0307\\u0323', 'q\\u0323\\u0307']
        const [a, b] = [text(units, 3), text(units, 3)]
        const settings = [pick([undefined, 'sv', 'de']), pick([undefined, {numeric: true}, {sensitivity: 'base'}, {sensitivity: 'no'}])]
        same(outcome(() => a.localeCompare(b, ...settings)), outcome(() => new Intl.Collator(...settings).compare(a, b)), a, b, settings)
        """, """
        const number = pick([0, -0, 1234567, -0.125, 1e21, NaN])
        const settings = [pick([undefined, 'de', 'en-IN', '!']), pick([undefined, {style: 'currency', currency: 'EUR'}, {maximumFractionDigits: 1}])]
        same(outcome(() => number.toLocaleString(...settings)), outcome(() => new Intl.NumberFormat(...settings).format(number)), number, settings)
        """, """
        const date = new Date(pick([0, 1.7e12, -1e12, NaN]))
        const method = pick(['toLocaleString', 'toLocaleDateString', 'toLocaleTimeString'])
        const [locale, options] = [pick(['en-US', 'ja']), pick([undefined, {timeZone: 'Asia/Tokyo'}, {month: 'long'}, {hour: '2-digit'}])]
        same(date[method](locale, options), date[method]([locale], options), date, method, locale, options)
        """, """
        const Type = pick([Uint8Array, Uint8ClampedArray, Int16Array, Float32Array, Float64Array, BigInt64Array])
        const [ours, engines] = [0, 1].map(() => new Type(12))
        const value = pick([1, -3, 300.5, NaN, 5n])
        const range = some(2, () => pick([0, 2, -1, -20, 7, 20, 1.5, undefined]))
        same(outcome(() => ours.subarray(2, 11).fill(value, ...range).length),
          outcome(() => engines.subarray(2, 11).fill({valueOf: () => value}, ...range).length), Type.name, value, range)
        same(ours.join(), engines.join(), Type.name, value, range)
        """, """
        const values = pick([[1, 2, 3], ['a', 'b', 'ab', 'é'], [1, 'a', 1.5, NaN, undefined]])
        const array = []
        for (const value of some(6, () => pick(values))) array.push(value)
        pick([() => {}, () => array.pop(), () => array.shift(), () => array.length++, () => delete array[1]])()
        const wanted = pick([...values, 0, ['a', 'b'].join('')])
        same(array.indexOf(wanted), array.indexOf(wanted, 0), array, wanted)
        same(array.includes(wanted), array.includes(wanted, 0), array, wanted)
        """, """
        const items = some(8, () => pick([1, 1.5, -0, 'a', '1', '__proto__', null, undefined, Symbol.iterator, [2]]))
        const change = pick([() => {}, list => list.length < 12 && list.push('b'), list => list.pop(), (list, i) => delete list[i + 1]])
        const grouped = (list, iterable) => Object.groupBy(iterable(list), (item, i) => (change(list, i), i === 3 ? i : item))
        const show = groups => JSON.stringify([Object.getPrototypeOf(groups), Reflect.ownKeys(groups).map(key => [String(key), groups[key].map(String)])])
        same(show(grouped([...items], list => list)), show(grouped([...items], list => list.values())), items.map(String))
        """, """
        const [source, flags] = [pick(['a', '^(b+)', '(?<x>a)|(c)$', '', '(.)\\\\1', '😀|^.$', '(?<=a)b']), pick(['', 'i', 'm', 'u', 'g', 'y', 'd'])]
        const [input, start] = [pick([text(['a', 'A', 'b', 'c', '\\n', '😀']), undefined, 7]), pick([0, 2, 9, -1, '1'])]
        const after = matches => {
          const regex = Object.assign(new RegExp(source, flags), {lastIndex: start})
          'reset'.match(/(e)/)
          return JSON.stringify([matches(regex), regex.lastIndex, RegExp.$1, RegExp.lastMatch, RegExp.rightContext])
        }
        same(after(regex => regex.test(input)), after(regex => regex.exec(input) !== null), source, flags, input, start)
        """, """
        const base64 = text(['YQ', 'Y', 'R', '=', '==', ' ', '\\n', '/+', '-', 'é', '世'])
        same(outcome(() => atob(base64)), outcome(() => String.fromCharCode(...Uint8Array.fromBase64(base64))), base64)
        const latin1 = text(['a', '?', '\\0', 'ÿ'])
        same(btoa(latin1), Uint8Array.from(latin1, unit => unit.charCodeAt(0)).toBase64(), latin1)
        """, """
        const value = [tree(3)]
        const copy = structuredClone({value, again: value})
        same(JSON.stringify(copy.value), JSON.stringify(value), value)
        same(copy.again === copy.value && copy.value !== value, true, value)
        """})
    void agreeWithTheEngine(String trial) {
        assertThat(result(HELPERS + "for (let n = 0; n < 400; n++) {" + trial + "}; return differences.slice(0, 3)"))
                .isEqualTo("[]");
    }

    @Test
    void plainDataLeavesAsJsonStringifyWritesIt() {
        FakeHost host = new FakeHost();
        Outcome outcome = Scripts.shared()
                .run(
                        script(
                                HELPERS
                                        + "const all = Array.from({length: 400}, () => tree(3)); console.log(JSON.stringify(all)); return all"),
                        host);

        assertThat(result(outcome)).isEqualTo(outcome.logs().getFirst());
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " ==> ", quoteCharacter = '§', textBlock = """
            structuredClone({get a() { return 1 }}) ==> {"a":1}
            structuredClone('ab'.match(/b/)).index ==> 1
            1 in structuredClone([1, , 3]) ==> false
            structuredClone([{d: new Date(5)}])[0].d.getTime() ==> 5
            Array.prototype.indexOf.call('abc', 'c') ==> 2
            [[].includes.name, [].indexOf.length, Object.keys(Array.prototype)] ==> ["includes",1,[]]
            Object.groupBy(Object.assign([1], {*[Symbol.iterator]() { yield 2 }}), String) ==> {"2":[2]}
            Array.prototype[Symbol.iterator] = function* () { yield 2 }; Object.groupBy([1], String) ==> {"2":[2]}
            let closed = false; Iterator.prototype.return = () => (closed = true, {}); try { Object.groupBy([1], () => { throw 0 }) } catch {}; closed ==> true
            const groups = Object.groupBy([1], String); groups[1].push(2); groups ==> {"1":[1,2]}
            Object.assign(/a/, {exec: () => null}).test('a') ==> false
            new (class extends RegExp { exec() { return null } })('a').test('a') ==> false
            const before = /a/.test('a'); RegExp.prototype.exec = () => null; [before, /a/.test('a')] ==> [true,false]
            let reads = 0; Object.assign(/a/, {lastIndex: {valueOf: () => reads++}}).test('a'); reads ==> 1
            let n = 0; const options = {get numeric() { return n++ > 0 }}; [0, 1].map(() => '10'.localeCompare('9', 'en', options)) ==> [-1,1]
            """)
    void whatIsUnusualIsLeftToTheEngine(String code, String json) {
        assertThat(result(code)).isEqualTo(json);
    }

    @Test
    @Tag("slow")
    void rowsThatNearlyFillTheLimitOnAResultFitInTheHeap() {
        String json = result("Array.from({length: 300000}, (_, id) => ({id, text: 'é世' + 'x'.repeat(70) + id}))");

        assertThat(json.length()).isBetween(30_000_000, 32_000_000);
        assertThat(json).endsWith("x299999\"}]");
    }
}
