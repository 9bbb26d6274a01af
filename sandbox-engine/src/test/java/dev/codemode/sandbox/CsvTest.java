package dev.codemode.sandbox;

import static dev.codemode.sandbox.Scripts.failure;
import static dev.codemode.sandbox.Scripts.result;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CsvTest {
    @ParameterizedTest
    @CsvSource(delimiterString = " ==> ", quoteCharacter = '§', textBlock = """
            'a,b\\n1,"x, ""y""\\nz"\\n' ==> [{"a":"1","b":"x, \\"y\\"\\nz"}]
            '\\ufeffa;b\\r\\n1,5;2\\r\\n;\\r\\n' ==> [{"a":"1,5","b":"2"}]
            'a\\tb\\r1\\t2' ==> [{"a":"1","b":"2"}]
            'sep=|\\na|b\\n1|2' ==> [{"a":"1","b":"2"}]
            ' a , b ,,\\n 1 , " 2" ,,' ==> [{"a":"1","b":" 2"}]
            'a,a,,__proto__\\n1,2,3,4' ==> [{"a":"1","a_2":"2","column3":"3","__proto__":"4"}]
            'a,b,c\\n1\\n4,5,6' ==> [{"a":"1","b":"","c":""},{"a":"4","b":"5","c":"6"}]
            'zip\\n="007"' ==> [{"zip":"007"}]
            '' ==> []
            '```csv\\na\\n1\\n```\\n' ==> [{"a":"1"}]
            'a,b\\n1,2', {header: false} ==> [["a","b"],["1","2"]]
            '1,2', {columns: ['x', 'y']} ==> [{"x":"1","y":"2"}]
            'x,y\\na,b\\n1,2', {skip: 1} ==> [{"a":"1","b":"2"}]
            'n,zip,t\\n"1,234.5",01067,x\\n(2),10115,3\\n,1,4', {numbers: true} ==> [{"n":1234.5,"zip":"01067","t":"x"},{"n":-2,"zip":"10115","t":"3"},{"n":null,"zip":"1","t":"4"}]
            'n;m\\n1.234;2,5 €', {numbers: ['n', 'm']} ==> [{"n":1234,"m":2.5}]
            'n;m\\n1.234;x', {numbers: ['n'], decimal: '.'} ==> [{"n":1.234,"m":"x"}]
            'id\\n12345678901234567891', {numbers: true} ==> [{"id":12345678901234567891}]
            """)
    void readsFilesAsPeopleSaveThem(String arguments, String json) {
        assertThat(result("csv.parse(" + arguments + ")")).isEqualTo(json);
    }

    @Test
    void saysThatItLeftOutATitle() {
        Outcome outcome = Scripts.run("csv.parse('Sales in May,,\\n\\na,b,c\\n1,2,3')");

        assertThat(result(outcome)).isEqualTo("[{\"a\":\"1\",\"b\":\"2\",\"c\":\"3\"}]");
        assertThat(outcome.warnings()).singleElement().asString().contains("line 3");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " ==> ", quoteCharacter = '§', textBlock = """
            [{a: 1, b: 'x,"y"'}, {c: null, a: [1], b: ' z'}] ==> "a,b,c\\n1,\\"x,\\"\\"y\\"\\"\\",\\n[1],\\" z\\",\\n"
            [[1, true], [new Date(0), 2n]], {delimiter: ';'} ==> "1;true\\n1970-01-01T00:00:00.000Z;2\\n"
            [{a: 1, b: 2}], {columns: ['b'], header: false} ==> "2\\n"
            [] ==> ""
            """)
    void writesRows(String arguments, String json) {
        assertThat(result("csv.stringify(" + arguments + ")")).isEqualTo(json);
    }

    @Test
    void warnsOfWhatWouldSpoilASum() {
        Outcome outcome = Scripts.run("csv.parse('item,n\\na,1\\nb,n/a\\nTotal,1', {numbers: true}).map(row => row.n)");

        assertThat(result(outcome)).isEqualTo("[\"1\",\"n/a\",\"1\"]");
        assertThat(outcome.warnings())
                .containsExactly(
                        "csv.parse left column n as strings, because line 3 has \"n/a\".",
                        "csv.parse kept line 4 as the last row, but it looks like a total.");
    }

    @Test
    void hasASpreadsheetKeepTextsAsTheyAre() {
        assertThat(result("csv.stringify([['007', '=A1', 'plain', -5]], {spreadsheet: true}).replaceAll('\"', '`')"))
                .isEqualTo("\"\uFEFF`=``007```,`=``=A1```,plain,-5\\r\\n\"");
    }

    @Test
    void readsWhatItWrote() {
        assertThat(result("""
                const pick = list => list[Math.floor(Math.random() * list.length)]
                const cell = () => Array.from({length: pick([0, 1, 2, 3])}, () => pick([...'a1é,;"\\t ', '😀', 'x\\ny'])).join('')
                for (let n = 0; n < 300; n++) {
                  const rows = Array.from({length: 3}, (_, i) => ({id: 'r' + i, a: cell(), b: cell()}))
                  const text = csv.stringify(rows, {delimiter: pick([',', ';', '\\t']), spreadsheet: pick([false, true])})
                  const read = csv.parse(text).map(row => ({...row, a: row.a.replace(/^'/, ''), b: row.b.replace(/^'/, '')}))
                  if (JSON.stringify(read) !== JSON.stringify(rows)) return {rows, text, read}
                }
                return 'same'
                """)).isEqualTo("\"same\"");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " ==> ", quoteCharacter = '§', textBlock = """
            csv.parse('a,b\\n1,2\\n3,4\\n5,6,7') ==> line 4 has 3 cells, but there are 2 columns: a, b
            csv.parse('a,b\\n1,"2\\n3,4') ==> a quote is not closed
            csv.parse('a;b\\n1,234;x', {numbers: ['a']}) ==> line 2, column a: "1,234" can be read in two ways
            csv.parse('a\\nn/a', {numbers: ['a']}) ==> line 2, column a: "n/a" is not a number
            csv.parse('a\\n1', {numbers: ['b']}) ==> there is no column b; there are a
            csv.parse('a', {dynamicTyping: true}) ==> has no option dynamicTyping. It has delimiter
            csv.parse('a', {delimiter: '||'}) ==> delimiter must be one character
            csv.parse({content: 'a'}) ==> not an object with the keys content
            csv.parse(up.echo()) ==> put await before
            csv.stringify([1]) ==> rows[0] is neither an object nor an array
            const csv = csv.parse('a') ==> hides the global csv
            const csv = 'a'; csv.parse(csv) ==> hides the global csv
            """)
    void aMistakeSaysWhatToChange(String code, String advice) {
        Failure failure = failure(code);

        assertThat(failure.message() + failure.hint()).contains(advice);
        assertThat(failure.line()).isEqualTo(1);
    }

    @Test
    void helpDeclaresIt() {
        assertThat(result("[help('csv'), help(csv.parse)].map(text => text.includes('spreadsheet'))"))
                .isEqualTo("[true,true]");
    }
}
