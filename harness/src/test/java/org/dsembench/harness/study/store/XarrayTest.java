package org.dsembench.harness.study.store;

import java.nio.file.Path;
import org.dsembench.harness.cli.Child;
import org.dsembench.harness.study.store.hdf5.JavaHdf5Writer;
import org.dsembench.harness.study.store.hdf5.NativeHdf5Writer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Needs Debian's python3-xarray, python3-h5netcdf and python3-netcdf4. */
@Tag("external")
class XarrayTest {
    private static final String CHECK = """
            import sys, numpy as np, xarray as xr
            path, engine = sys.argv[1:]
            posterior = xr.open_dataset(path, group="posterior", engine=engine)
            assert posterior.nu.dims == ("chain", "draw"), posterior
            assert posterior.phi.dims == ("chain", "draw", "phi_dim_0", "phi_dim_1"), posterior
            assert list(posterior.chain.values) == [0, 1] and list(posterior.draw.values) == [0, 10, 20]
            assert posterior.phi.sel(chain=1, draw=20, phi_dim_0=1, phi_dim_1=2) == 312
            assert posterior["lambda"].sel(chain=0, draw=10, lambda_dim_0=3) == 601
            assert np.isnan(posterior.rho.sel(rho_dim_0=2, rho_dim_1=2)).all()
            stats = xr.open_dataset(path, group="sample_stats", engine=engine)
            assert stats.diverging.dims == ("chain", "draw") and stats.diverging.dtype == bool, stats
            assert stats.diverging.sum() == 2 and stats.n_steps.dtype == np.int64 and stats.lp[0, 0] == -1.5
            likelihood = xr.open_dataset(path, group="log_likelihood", engine=engine).y
            assert likelihood.dims == ("chain", "draw", "person") and likelihood.sel(chain=1, draw=10, person=2) == 10
            assert xr.open_dataset(path, group="constant_data", engine=engine).id.sel(person=2).item() in ("7", b"7")
            run = xr.open_dataset(path, engine=engine).attrs
            assert run["status"] == "ok" and run["wall_seconds"] == 1, run
            assert run["reason"].encode("utf-8", "surrogateescape").decode() == "\\u00f8 \\U0001F600\\n", ascii(run)
            """;

    @ParameterizedTest
    @CsvSource({"native,h5netcdf", "native,netcdf4", "java,h5netcdf", "java,netcdf4"})
    void xarraySeesChainsDrawsAndCoordinates(String writer, String engine, @TempDir Path folder) {
        Study study = StudyTest.store(folder, writer.equals("java") ? new JavaHdf5Writer() : new NativeHdf5Writer());
        Child.run(
                        folder,
                        "/usr/bin/python3",
                        "-c",
                        CHECK,
                        study.file(StudyTest.CELL.run(1)).toString(),
                        engine)
                .expect(0);
    }
}
