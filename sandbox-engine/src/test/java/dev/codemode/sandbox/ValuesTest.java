package dev.codemode.sandbox;

import static dev.codemode.sandbox.Scripts.result;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValuesTest {

    @ParameterizedTest
    @CsvSource(delimiterString = " ==> ", quoteCharacter = '§', textBlock = """
            undefined ==> null
            ({a: undefined, b: [undefined], c() {}, d: NaN}) ==> {"b":[null],"d":null}
            new Date(0) ==> "1970-01-01T00:00:00.000Z"
            new Map([['a', new Set([1])], [2, 3]]) ==> {"2":3,"a":[1]}
            new Map([[{k: 1}, 2]]) ==> [[{"k":1},2]]
            new Map([['a', 1]]).keys() ==> ["a"]
            2n ** 64n ==> 18446744073709551616
            Object.assign(new TypeError('x'), {status: 4}) ==> {"name":"TypeError","message":"x","status":4}
            const a = {n: 1}; a.self = a; a ==> {"n":1,"self":"[Circular]"}
            const a = [1]; [a, a] ==> [[1],[1]]
            [/a/g, new Uint8Array([1, 2])] ==> ["/a/g",[1,2]]
            ({a: up.echo({n: 1}), b: [Promise.resolve({c: up.slow({n: 2})})]}) ==> {"a":{"n":1},"b":[{"c":{"n":2}}]}
            ({['😀'[0]]: 1}) ==> {"�":1}
            JSON.parse('{"__proto__":{"a":1}}') ==> {"__proto__":{"a":1}}
            '\\ud800' ==> "\\ud800"
            const {id} = await up.echo({id: 1234567890123456789n}); [typeof id, id] ==> ["bigint",1234567890123456789]
            typeof (await up.echo({n: 9007199254740991})).n ==> "number"
            JSON.stringify({id: 1234567890123456789n}) ==> "{\\"id\\":1234567890123456789}"
            JSON.parse('[-1234567890123456789, 1e21]') ==> [-1234567890123456789,1e+21]
            JSON.parse(await up.echo({a: 1})) ==> {"a":1}
            JSON.parse('[1]', (k, v) => typeof v == 'number' ? v + 1 : v) ==> [2]
            """)
    void valuesLeaveAsSomethingSensible(String code, String json) {
        assertThat(result(code)).isEqualTo(json);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " ==> ", quoteCharacter = '§', textBlock = """
            [btoa('ok'), atob('b2s')] ==> ["b2s=","ok"]
            try { btoa('世') } catch (e) { e.name } ==> "InvalidCharacterError"
            new TextDecoder().decode(new TextEncoder().encode('é世')) ==> "é世"
            /^[\\da-f]{8}-[\\da-f]{4}-4[\\da-f]{3}-[89ab][\\da-f]{3}-[\\da-f]{12}$/.test(crypto.randomUUID()) ==> true
            new Intl.NumberFormat('de-DE').format(1234.5) ==> "1.234,5"
            [new Date(0).getHours(), new Date() instanceof Date, new Date().getFullYear()] ==> [1,true,2023]
            const a = {m: new Map([[1, new Date(0)]])}; a.a = a; const b = structuredClone(a); [b !== a, b.a === b, b.m.get(1).getTime()] ==> [true,true,0]
            try { structuredClone({f() {}}) } catch (e) { e.name } ==> "DataCloneError"
            new URL('HTTPS://Ex.test:443/a/./b/../c d?q=é#h') ==> "https://ex.test/a/c%20d?q=%C3%A9#h"
            const u = new URL('http://me:pw@bücher.test:81/p?a=1#h'); [u.origin, u.username, u.pathname, u.search, u.hash] ==> ["http://xn--bcher-kva.test:81","me","/p","?a=1","#h"]
            ['../x', '/y', '?z', '//o.test', ''].map(to => new URL(to, 'http://h.test/a/b/c?q').href) ==> ["http://h.test/a/x","http://h.test/y","http://h.test/a/b/c?z","http://o.test/","http://h.test/a/b/c?q"]
            const u = new URL('http://h.test/?a=1&a=2'); u.searchParams.set('a', 'x y&'); u.pathname = 'p?'; u.port = 8; u.href ==> "http://h.test:8/p%3F?a=x+y%26"
            [new URL('mailto:a@b.test').pathname, new URL('file:///a/b').href, URL.canParse('nope'), URL.canParse('http://')] ==> ["a@b.test","file:///a/b",false,false]
            Object.fromEntries(new URLSearchParams('?a=1+%C3%A9&b=%&c=x=y')) ==> {"a":"1 é","b":"%","c":"x=y"}
            [listServers(), await listServers(), Object.keys(up), 'echo' in up] ==> [["up"],["up"],["echo","fail"],true]
            """)
    void expectedGlobalsWork(String code, String json) {
        assertThat(result(code)).isEqualTo(json);
    }
}
