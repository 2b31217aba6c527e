package org.dsembench.harness.cli.options;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.dsembench.harness.cli.tools.FitCommand;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

class ClientSpellingTest {
    private static final CommandSpec FIT = new CommandLine(new FitCommand()).getCommandSpec();

    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '`', textBlock = """
            as in --id subject, or --id none for one. ~ as in id="subject", or id="none" for one.
            give --day COLUMN --beep COLUMN in place of --time. ~ give day=COLUMN, beep=COLUMN in place of time=.
            give --period or --where, or --time and --step 3h ~ give period= or where=, or time= and step="3h"
            choose with --repeats first, last or mean. ~ choose with repeats="first", last or mean.
            --fill does not apply to a --step of 2 ~ fill= does not apply to a step= of 2
            give --missing n.a.. Or (--missing -999). ~ give missing="n.a.". Or (missing=-999).
            give --missing 007 or --columns y1=a,y2=b. ~ give missing="007" or columns="y1=a,y2=b".
            Add --where 'id!=O'\\''Neil|a\\|b c|--id'. ~ Add where="id!=O'Neil|a\\\\|b c|--id".
            unless you give --as-stated to fit it ~ unless you give as_stated=True to fit it
            Unknown option: '--drows=5'. Did you mean '--until-ess'? ~ Unknown option: 'drows=5'. Did you mean 'until_ess'?
            '--id' in column '--' is no --number. ~ '--id' in column '--' is no --number.
            See 'dsembench fit --help'. ~ See 'dsembench fit --help'.
            """)
    void optionsBecomeArgumentsAndAllOtherTextStays(String message, String expected) {
        assertEquals(expected, new ClientSpelling(ClientSpelling.Language.PYTHON, FIT).respell(message));
    }

    @Test
    void onlyWhatAClientShowsItsUserIsRespelt() {
        StringWriter text = new StringWriter();
        PrintWriter writer = ClientSpelling.forCaller(new PrintWriter(text), FIT, "fit", "--client=r");

        writer.println("@dsembench\tfolder\tmy --quick fit");
        writer.println("@dsembench\twarning\tLeave out --quick.");
        ClientSpelling.forCaller(new PrintWriter(text), FIT, "fit").println("Leave out --quick.");

        assertEquals(
                List.of(
                        "@dsembench\tfolder\tmy --quick fit",
                        "@dsembench\twarning\tLeave out quick=TRUE.",
                        "Leave out --quick."),
                text.toString().lines().toList());
    }
}
