// As much of Unity as the README's example needs in order to run under Mono.
namespace UnityEngine
{
    public class MonoBehaviour
    {
        static void Main()
        {
            var hands = new Hands();
            for (hands.Call("OnEnable"); ; System.Threading.Thread.Sleep(16)) hands.Call("Update");
        }

        void Call(string method) => GetType()
            .GetMethod(method, System.Reflection.BindingFlags.NonPublic | System.Reflection.BindingFlags.Instance)
            .Invoke(this, null);
    }

    public static class Debug
    {
        public static void Log(object message) => System.Console.WriteLine(message);
    }
}
