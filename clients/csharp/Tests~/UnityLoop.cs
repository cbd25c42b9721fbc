// As much of Unity as the README's example and the sample need in order to run under Mono.
using System;
using System.Linq;
using System.Reflection;

namespace UnityEngine
{
    public class MonoBehaviour
    {
        /// <summary>Runs the one behaviour. An argument is its Port, as set in the inspector.</summary>
        static void Main(string[] args)
        {
            Type type = typeof(MonoBehaviour).Assembly.GetTypes().Single(t => t.BaseType == typeof(MonoBehaviour));
            var behaviour = (MonoBehaviour)Activator.CreateInstance(type);
            if (args.Length > 0) type.GetField("Port").SetValue(behaviour, int.Parse(args[0]));
            // The window never has the focus.
            for (behaviour.Call("OnEnable"); ; System.Threading.Thread.Sleep(16))
                if (Application.runInBackground) behaviour.Call("Update");
        }

        void Call(string method) =>
            GetType().GetMethod(method, BindingFlags.NonPublic | BindingFlags.Instance).Invoke(this, null);
    }

    public static class Application
    {
        public static bool runInBackground { get; set; }
    }

    public static class Time
    {
        static readonly System.Diagnostics.Stopwatch Clock = System.Diagnostics.Stopwatch.StartNew();

        public static float unscaledTime => (float)Clock.Elapsed.TotalSeconds;
    }

    public static class Debug
    {
        public static void Log(object message) => Console.WriteLine(message);
    }
}
