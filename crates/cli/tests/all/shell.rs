//! A folder to run the command in.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

pub struct Shell {
    folder: PathBuf,
    pub variables: Vec<(&'static str, &'static str)>,
    pub memory_cap_kib: Option<usize>,
}

impl Shell {
    /// An empty folder named after the running test.
    pub fn new() -> Self {
        let name = std::thread::current().name().unwrap().replace("::", "-");
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("command").join(name);
        let _ = fs::remove_dir_all(&folder);
        fs::create_dir_all(&folder).unwrap();
        Self { folder, variables: Vec::new(), memory_cap_kib: None }
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.folder.join(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.folder.join(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    pub fn command(&self, line: &str) -> Command {
        let sunder = env!("CARGO_BIN_EXE_sunder");
        let mut command = Command::new(if self.memory_cap_kib.is_some() { "sh" } else { sunder });
        if let Some(cap) = self.memory_cap_kib {
            command.args(["-c", &format!("ulimit -v {cap} && exec \"$0\" \"$@\""), sunder]);
        }
        for variable in ["SUNDER_THREADS", "SUNDER_ISA", "SUNDER_PROFILE"] {
            command.env_remove(variable);
        }
        command.envs(self.variables.iter().copied()).args(line.split(' ')).current_dir(&self.folder);
        command
    }

    /// The standard output and error of a run that ends with `code`.
    pub fn run(&self, line: &str, code: i32) -> (String, String) {
        let output = self.command(line).output().unwrap();
        let [out, error] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(code), "{line}: {error}");
        (out, error)
    }

    pub fn output(&self, line: &str) -> String {
        self.run(line, 0).0
    }

    pub fn files(&self) -> Vec<(PathBuf, Vec<u8>)> {
        let paths = fs::read_dir(&self.folder).unwrap().map(|entry| entry.unwrap().path());
        let mut files = Vec::from_iter(paths.map(|path| (path.clone(), fs::read(path).unwrap())));
        files.sort();
        files
    }

    /// Asserts that a run fails with one line that has all of `words`, prints nothing else and changes no file.
    #[track_caller]
    pub fn refuses(&self, line: &str, words: &[&str]) {
        let before = self.files();
        let (out, error) = self.run(line, 1);
        assert!(out.is_empty() && error.lines().count() == 1, "{line}: {out}{error}");
        assert!(words.iter().all(|word| error.contains(word)), "{line}: {error} lacks one of {words:?}");
        assert!(self.files() == before, "{line} changed a file");
    }
}
