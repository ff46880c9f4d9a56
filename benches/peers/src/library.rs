//! Loads the peers at run time, from where `scripts/install-peers` put them or from the system.

use std::{
    collections::BTreeMap,
    env, fs,
    path::{Path, PathBuf},
    sync::{
        Mutex, OnceLock,
        atomic::{AtomicBool, Ordering},
    },
};

use libloading::os::unix::{self, RTLD_LOCAL, RTLD_NOW};

const RTLD_DEEPBIND: i32 = if cfg!(all(target_os = "linux", target_env = "gnu")) { 8 } else { 0 };

static ALONE: AtomicBool = AtomicBool::new(false);
static OURS: OnceLock<Library> = OnceLock::new();
/// By path.
static LOADED: Mutex<BTreeMap<String, Attempt>> = Mutex::new(BTreeMap::new());

/// A peer's name, and its library or the reason why it is missing.
type Attempt = (&'static str, Result<Library, String>);

/// A peer's shared library, which stays loaded for good.
#[derive(Clone, Copy)]
pub struct Library(&'static unix::Library);

impl Library {
    /// The function or data pointer called `name`. Panics if there is none.
    ///
    /// # Safety
    /// `F` must be the symbol's true type.
    pub unsafe fn get<F: Copy>(self, name: &str) -> F {
        // SAFETY: the caller vouches for the type, and the library is never unloaded.
        *unsafe { self.0.get::<F>(name) }.unwrap_or_else(|error| panic!("a peer lacks {name}: {error}"))
    }
}

/// Sets what the peers read from the environment when they load. Call it before any thread starts.
pub fn prepare(threads: usize, alone: bool) {
    ALONE.store(alone, Ordering::Relaxed);
    // SAFETY: the process has only one thread so far.
    unsafe {
        // These would hold OpenBLAS to an older processor's kernels.
        env::remove_var("OPENBLAS_CORETYPE");
        env::remove_var("OPENBLAS_L2_SIZE");
        // Its idle threads then spin for 2^22 cycles, which ends within the pause between contenders.
        env::set_var("OPENBLAS_THREAD_TIMEOUT", "22");
        env::set_var("KMP_BLOCKTIME", "2");
        for name in ["OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS", "RAYON_NUM_THREADS"] {
            env::set_var(name, threads.to_string());
        }
    }
}

/// The folder of the installed peers.
pub fn home() -> PathBuf {
    let variable = |name| env::var_os(name).map(PathBuf::from);
    let cache = || variable("XDG_CACHE_HOME").unwrap_or_else(|| variable("HOME").unwrap_or_default().join(".cache"));
    variable("SUNDER_PEERS").unwrap_or_else(|| cache().join("sunder/peers"))
}

/// The file under [`home`] whose path starts with `prefix`, or the system's library if `prefix` names no folder.
fn locate(prefix: &str) -> Result<PathBuf, String> {
    let Some((folder, start)) = prefix.rsplit_once('/') else { return Ok(prefix.into()) };
    let files = fs::read_dir(home().join(folder)).into_iter().flatten().flatten();
    let matching = files.filter(|file| file.file_name().to_string_lossy().starts_with(start));
    matching.map(|file| file.path()).min().ok_or_else(|| format!("no {}", home().join(prefix).display()))
}

/// The library of the peer `name` at `prefix`, such as `lib/libgmp.so`. A missing one is noted for the report.
pub fn load(name: &'static str, prefix: &str) -> Option<Library> {
    if ALONE.load(Ordering::Relaxed) {
        return None;
    }
    // MKL exports FFTW's names to the whole process, so FFTW must prefer its own.
    let flags = RTLD_NOW | RTLD_LOCAL | if name == "FFTW" { RTLD_DEEPBIND } else { 0 };
    let open = || {
        // SAFETY: the peers are well-behaved libraries, whose initialisers only set up their own state.
        let library = unsafe { unix::Library::open(Some(locate(prefix)?), flags) };
        library.map(|library| Library(Box::leak(Box::new(library)))).map_err(|error| error.to_string())
    };
    LOADED.lock().unwrap().entry(prefix.to_owned()).or_insert_with(|| (name, open())).1.clone().ok()
}

/// Loads libsunder.so, set to `threads` threads.
pub fn load_ours(path: &Path, threads: usize) -> Result<(), String> {
    // SAFETY: the library has no initialisers of note, and this is the function's type in sunder.h.
    unsafe {
        let library = unix::Library::new(path).map_err(|error| format!("{}: {error}", path.display()))?;
        let library = OURS.get_or_init(|| Library(Box::leak(Box::new(library))));
        library.get::<unsafe extern "C" fn(usize) -> i32>("sunder_set_threads")(threads);
    }
    Ok(())
}

/// libsunder.so, if the race goes through it.
pub fn ours() -> Option<Library> {
    OURS.get().copied()
}

/// GMP 6.3, built for this processor.
pub fn gmp() -> Option<Library> {
    load("GMP", "lib/libgmp.so")
}

/// FLINT 3.6 on that GMP, set to `threads` threads.
pub fn flint(threads: usize) -> Option<Library> {
    // Loaded first, so that FLINT does not bind to the system's older GMP.
    gmp();
    let flint = load("FLINT", "lib/libflint.so")?;
    // SAFETY: these are the functions' types in flint.h.
    unsafe {
        if flint.get::<unsafe extern "C" fn() -> i32>("flint_get_num_threads")() != threads as i32 {
            flint.get::<unsafe extern "C" fn(i32)>("flint_set_num_threads")(threads as i32);
        }
    }
    Some(flint)
}

/// Each peer that was asked for and could not be loaded, with the reason.
pub fn missing() -> Vec<(&'static str, String)> {
    let loaded = LOADED.lock().unwrap();
    loaded.values().filter_map(|(name, library)| Some((*name, library.as_ref().err()?.clone()))).collect()
}
