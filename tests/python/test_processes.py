"""Threads, forks, signals and the end of the interpreter, each in a process of its own."""

from support import run_python

# Takes minutes unless it is interrupted.
SLOW = "SIZEOF(QUERY(a <* [1 : 300] | SIZEOF(QUERY(b <* [a : 300] | b > quantity)) > 0)) > 0"


def test_ctrl_c_ends_a_long_call_and_other_threads_run_meanwhile(large_file):
    program = """
        import os, signal, sys, threading, expressdb, pyarrow
        signal.signal(signal.SIGINT, signal.default_int_handler)
        model = expressdb.open(sys.argv[1])
        for read in (len, list, pyarrow.table):
            query = model.query("item", sys.argv[2])
            try:
                threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
                read(query)
            except KeyboardInterrupt:
                model[1].quantity += 1
        print(model[1].quantity)
    """
    assert run_python(program, large_file, SLOW) == "4\n"


def test_ctrl_c_ends_the_wait_for_another_writer(database):
    program = """
        import signal, sys, expressdb
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        database = expressdb.Database(sys.argv[1])
        try:
            signal.setitimer(signal.ITIMER_REAL, 0.1)
            with database.write():
                print("wrote")
        except KeyboardInterrupt:
            print("interrupted")
    """
    with database.write():
        assert run_python(program, database.__fspath__()) == "interrupted\n"


def test_the_interpreter_ends_while_threads_are_in_the_engine(large_file):
    program = """
        import sys, threading, time, expressdb
        model = expressdb.open(sys.argv[1])
        def repeat(job):
            while True:
                job()
        slow = model.query("item", sys.argv[2])
        for job in (lambda: len(slow), lambda: expressdb.open(sys.argv[1])):
            threading.Thread(target=repeat, args=[job], daemon=True).start()
        time.sleep(0.3)
    """
    run_python(program, large_file, SLOW)


def test_forked_children(large_file, database):
    program = """
        import multiprocessing, sys, threading, warnings, expressdb
        warnings.simplefilter("ignore", DeprecationWarning)
        model, stored = expressdb.open(sys.argv[1]), expressdb.open(sys.argv[2])
        def work(number):
            try:
                stored[1]
            except expressdb.UsageError as error:
                again = expressdb.open(sys.argv[2])
                with again.write():
                    again[1].quantity += 1
                model[number].quantity += 1
                return error.code, model[number].quantity, len(model.query("item", "quantity = 99"))
        done = threading.Event()
        def keep_busy():
            while not done.is_set():
                stored.validate()
        busy = threading.Thread(target=keep_busy)
        busy.start()
        with multiprocessing.get_context("fork").Pool(2, maxtasksperchild=1) as pool:
            print(pool.map(work, range(1, 5), chunksize=1))
        done.set()
        busy.join()
        print(model[1].quantity, expressdb.open(sys.argv[2])[1].quantity)
    """
    answers = [("inherited-database", number, 1) for number in range(2, 6)]
    assert run_python(program, large_file, database.__fspath__()) == f"{answers}\n1 7\n"


def test_threads_that_read_change_and_close_one_model(database):
    program = """
        import gc, random, sys, threading, time, expressdb, pyarrow
        sys.setswitchinterval(1e-5)
        def fresh():
            stored = expressdb.open(sys.argv[1])
            return random.choice([stored, stored.extract(list(stored))])
        model = fresh()
        def change(own):
            own[3].items = [own.create_entity("item", "new"), own[1]]
            own.remove(own[3].items[0])
        def transact(own):
            with own.write():
                change(own)
        def replace(own):
            global model
            model = fresh()
            own.close()
        jobs = [change, transact, replace, lambda own: [e.get_info() for e in own], repr,
                lambda own: pyarrow.table(own.query("item")), lambda own: own.validate(),
                lambda own: own.to_string(), lambda own: expressdb.diff(own, model)]
        succeeded = set()
        def work(seed):
            choices = random.Random(seed)
            end = time.monotonic() + 2
            while time.monotonic() < end or len(succeeded) < len(jobs):
                job = choices.choice(jobs)
                try:
                    job(model)
                    succeeded.add(job)
                except (expressdb.Error, pyarrow.ArrowException, IndexError):
                    pass
        threads = [threading.Thread(target=work, args=[seed]) for seed in range(4)]
        [thread.start() for thread in threads]
        [thread.join() for thread in threads]
    """
    run_python(program, database.__fspath__())
    assert database.verify() == []


def test_code_that_runs_in_the_middle_of_a_call(large_file):
    program = """
        import copy, gc, sys, expressdb
        def refused(job):
            try:
                job()
            except (TypeError, expressdb.Error):
                return True
        model = expressdb.file("depot")
        bolt = model.create_entity("item", "bolt", corners=[[1, 2]] * 500)
        class Closing:
            def tolist(self):
                model.close()
                return 1
        ring = []
        ring.append(ring)
        print(refused(lambda: setattr(bolt, "corners", ring)), refused(expressdb.Instance),
              refused(lambda: object.__new__(expressdb.Instance)), refused(lambda: copy.copy(bolt)),
              refused(lambda: expressdb.Instance.id(model)))
        gc.callbacks.append(lambda *_: model.close())
        gc.set_threshold(100)
        print(len(bolt.corners))
        gc.callbacks.clear()
        model = expressdb.file("depot")
        model.create_entity("item", "nut").quantity = Closing()
        print(refused(lambda: len(model)))
    """
    assert run_python(program) == "True True True True True\n500\nTrue\n"
